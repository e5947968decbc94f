package dev.mishap.worker.internal.deadletter;

import dev.mishap.worker.Letter;
import java.util.function.Predicate;

/** One broker's way to go through the dead letters of one source. */
public interface LetterStore<M> {
  /**
   * A letter that the user chose. It stays in its destination until it has been replayed or
   * discarded.
   */
  interface Claim<M> {
    Letter<M> letter();

    /** Returns once the source has a copy. */
    void resend() throws Exception;

    /** Throws if the letter may be that of another source or group. */
    void checkOwn() throws PermanentFailure;

    /** Throws if it would do harm to give the letter to a handler. */
    default void checkForHandler() throws Exception {}
  }

  /** Replays or discards a chosen letter. */
  interface RemovalDecision<M> {
    /** Returns whether to remove the letter. */
    boolean decide(Claim<M> claim) throws Exception;
  }

  String destination();

  /**
   * Tests each letter that is there now, once. It passes each chosen one to the decision, and
   * removes it if that says so.
   */
  void scan(Predicate<? super Letter<M>> chosen, RemovalDecision<M> decision) throws Exception;
}
