package dev.mishap.worker.internal.deadletter;

import dev.mishap.worker.Letter;
import java.util.function.Predicate;

/** One broker's way to go through the dead letters of one source. */
public interface LetterStore<M> {
  /** A chosen letter, which stays in the destination until its fate is known. */
  interface Claim<M> {
    Letter<M> letter();

    /** Returns once the source has a copy. */
    void resend() throws Exception;

    /** Throws if the letter may be that of another source or group. */
    void checkOwn() throws PermanentFailure;

    /** Throws if it would do harm to give the letter to a handler. */
    default void checkForHandler() throws Exception {}
  }

  /** Does something with a chosen letter. */
  interface RemovalDecision<M> {
    /** Returns whether to remove the letter. */
    boolean decide(Claim<M> claim) throws Exception;
  }

  String destination();

  /** Offers each letter that waits now to the test, once, and puts the chosen to their fate. */
  void scan(Predicate<? super Letter<M>> chosen, RemovalDecision<M> decision) throws Exception;
}
