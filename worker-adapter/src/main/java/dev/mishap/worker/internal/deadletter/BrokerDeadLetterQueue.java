package dev.mishap.worker.internal.deadletter;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.port.CauseChain;
import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.Letter;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Replay;
import dev.mishap.worker.internal.log.WorkerLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lists, replays and discards dead letters, in the same way for each broker's {@link LetterStore}.
 */
public final class BrokerDeadLetterQueue<M> implements DeadLetterQueue<M> {
  private interface Step<M> {
    /** Throws {@link PermanentFailure} to leave the letter. */
    void take(LetterStore.Claim<M> claim) throws Exception;
  }

  private final Supplier<Mishap> mishap;
  private final List<? extends LetterStore<M>> stores;

  public BrokerDeadLetterQueue(Supplier<Mishap> mishap, List<? extends LetterStore<M>> stores) {
    this.mishap = mishap;
    this.stores = stores;
  }

  @Override
  public List<DeadLetter> list() throws IOException {
    return collect(Letter::failure);
  }

  @Override
  public List<Letter<M>> letters() throws IOException {
    return collect(letter -> letter);
  }

  @Override
  public int replay(Predicate<DeadLetter> which) throws IOException {
    return resend(letter -> which.test(letter.failure())).replayed();
  }

  @Override
  public Replay resend(Predicate<? super Letter<M>> which) throws IOException {
    return scan(which, LetterStore.Claim::resend);
  }

  @Override
  public Replay replayInto(MessageHandler<M> handler, Predicate<? super Letter<M>> which)
      throws IOException {
    requireNonNull(handler, "handler");
    Mishap pipeline = mishap.get();
    return scan(
        which,
        claim -> {
          claim.checkForHandler();
          try (Registration work = pipeline.begin()) {
            try {
              handler.handle(claim.letter().message());
            } catch (Exception | StackOverflowError | LinkageError | AssertionError e) {
              if (e instanceof InterruptedException || Thread.currentThread().isInterrupted()) {
                throw new InterruptedException("The replay was interrupted");
              }
              String id = pipeline.handle(e, new ReplayChannel(claim.letter())).id();
              throw new PermanentFailure("the handler failed; see incident " + id, null);
            }
          }
        });
  }

  @Override
  public int discard(Predicate<? super Letter<M>> which) throws IOException {
    return scan(which, LetterStore.Claim::checkOwn).replayed();
  }

  private <T> List<T> collect(Function<Letter<M>, T> view) throws IOException {
    List<T> seen = new ArrayList<>();
    scan(
        letter -> {
          seen.add(view.apply(letter));
          return false;
        },
        claim -> {});
    return seen;
  }

  private Replay scan(Predicate<? super Letter<M>> which, Step<M> step) throws IOException {
    requireNonNull(which, "which");
    AtomicInteger done = new AtomicInteger();
    List<Replay.Left> left = new ArrayList<>();
    for (LetterStore<M> store : stores) {
      GuardedPredicate<M> guarded = new GuardedPredicate<>(which);
      try {
        store.scan(
            guarded,
            claim -> {
              try {
                step.take(claim);
                done.incrementAndGet();
                return true;
              } catch (PermanentFailure e) {
                left.add(leave(claim.letter(), store, e));
                return false;
              }
            });
      } catch (Exception e) {
        throw unreachable(store, e);
      }
      guarded.rethrow();
    }
    return new Replay(done.get(), left);
  }

  private static Replay.Left leave(Letter<?> letter, LetterStore<?> store, PermanentFailure why) {
    String incident = letter.failure().incident();
    WorkerLog.warn(
        (incident.isEmpty() ? "A dead letter" : "The dead letter of incident " + incident)
            + " stays in "
            + store.destination()
            + ": "
            + why.reason());
    return new Replay.Left(letter.failure(), why.reason());
  }

  private static IOException unreachable(LetterStore<?> store, Exception cause) {
    if (cause instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    // RabbitMQ's client wraps its reasons in exceptions without a message.
    String why =
        CauseChain.of(cause).stream()
            .map(CauseChain::message)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(cause.getClass().getName());
    return new IOException(
        "Cannot read or replay the dead letters in " + store.destination() + ": " + why, cause);
  }

  /**
   * Wraps the user's predicate. Its exception is thrown only after the scan, so that the store can
   * first put every letter back.
   */
  private static final class GuardedPredicate<M> implements Predicate<Letter<M>> {
    private final Predicate<? super Letter<M>> which;
    private @Nullable RuntimeException thrown;

    GuardedPredicate(Predicate<? super Letter<M>> which) {
      this.which = which;
    }

    @Override
    public boolean test(Letter<M> letter) {
      try {
        return thrown == null && which.test(letter);
      } catch (RuntimeException e) {
        thrown = e;
        return false;
      }
    }

    void rethrow() {
      if (thrown != null) {
        throw thrown;
      }
    }
  }

  /**
   * The channel for a handler's failure during a replay. The failure is only reported, as the
   * replay goes on and retries nothing.
   */
  private record ReplayChannel(Letter<?> letter) implements Channel {
    @Override
    public Kind kind() {
      return Kind.REPORT;
    }

    @Override
    public String name() {
      return "the replay of incident " + letter.failure().incident();
    }

    @Override
    public Collection<String> headerNames() {
      return letter.headers().keySet();
    }

    @Override
    public @Nullable String header(String name) {
      return letter.headers().get(name);
    }
  }
}
