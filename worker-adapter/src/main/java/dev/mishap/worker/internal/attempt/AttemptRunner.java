package dev.mishap.worker.internal.attempt;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import dev.mishap.exception.HasErrorCode;
import dev.mishap.port.CauseChain;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Verdict;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs one attempt at a message: calls the handler, passes what it throws to Mishap, and returns
 * the verdict.
 */
public final class AttemptRunner<M> {
  /** The header by which a verdict says that it is for an outage. */
  public static final String OUTAGE = "mishap_outage";

  /** The reason for giving up on a message that has two crash marks. */
  public static final String MARKED_TWICE =
      "it was in the handler the last two times that a worker died";

  private static final Verdict HANDLED =
      new Verdict(Action.ACKNOWLEDGE, Duration.ZERO, Map.of(), null, false);
  private static final Verdict INTERRUPTED =
      new Verdict(Action.STOP, Duration.ZERO, Map.of(), null, false);

  private static final int RESERVE_BYTES = 1 << 20;

  private final Mishap mishap;
  private final MessageHandler<M> handler;
  private final MessageDescriber<M> describer;
  private final OutageTracker outage;
  private volatile boolean crashed;

  @SuppressWarnings("UnusedVariable") // Only held, and let go.
  private byte @Nullable [] reserve;

  public AttemptRunner(
      Mishap mishap,
      MessageHandler<M> handler,
      MessageDescriber<M> describer,
      OutageTracker outage) {
    this.mishap = mishap;
    this.handler = handler;
    this.describer = describer;
    this.outage = outage;
  }

  /** Sets heap aside, so that a worker can report and disconnect when its handler has filled it. */
  public AttemptRunner<M> withReserve() {
    reserve = new byte[RESERVE_BYTES];
    return this;
  }

  /**
   * Calls the handler once. Never throws.
   *
   * @param lane the queue or partition that this message holds up, by which outages are timed
   */
  public Verdict attempt(M message, String source, Object lane, int attempt) {
    // The channel is made before the handler runs, because the handler may use up the heap.
    Channel channel =
        new MessageChannel<>(message, source, lane, attempt, false, describer, outage);
    try (Registration work = mishap.begin()) {
      try {
        handler.handle(message);
      } catch (Throwable e) {
        if (e instanceof OutOfMemoryError) {
          reserve = null;
        }
        return failed(e, channel, lane);
      }
    }
    outage.succeeded(lane);
    return HANDLED;
  }

  /** Gives up on a message that keeps ending the process, without calling the handler. */
  public Verdict giveUp(M message, String source, int attempts, String evidence) {
    return verdict(
        mishap.handle(
            new CrashLoop(evidence),
            new MessageChannel<>(message, source, source, attempts, true, describer, outage)));
  }

  /**
   * Whether the handler ended in a VirtualMachineError, which counts against its message as a crash
   * does.
   */
  public boolean crashed() {
    return crashed;
  }

  private Verdict failed(Throwable thrown, Channel channel, Object lane) {
    if (!(thrown instanceof Error) && Interruptions.interruptsThisThread(thrown)) {
      Thread.currentThread().interrupt();
      return INTERRUPTED;
    }
    Outcome outcome = mishap.handle(thrown, channel);
    if (outcome.action() == Action.STOP) {
      // The first test needs no memory, of which there may be none.
      crashed =
          thrown instanceof VirtualMachineError
              || CauseChain.of(thrown).find(VirtualMachineError.class) != null;
    } else {
      outage.failed(lane, channel.name(), thrown, outcome);
    }
    return verdict(outcome);
  }

  private static Verdict verdict(Outcome outcome) {
    return new Verdict(
        outcome.action(),
        outcome.delay(),
        outcome.outage() ? Map.of(OUTAGE, "true") : outcome.headers(),
        outcome.id(),
        outcome.quit());
  }

  /** Stands for the failure that a dying process could not report. */
  private static final class CrashLoop extends RuntimeException implements HasErrorCode {
    private static final long serialVersionUID = 1L;

    CrashLoop(String evidence) {
      super("This message seems to kill the process, so it was not tried again: " + evidence);
    }

    @Override
    public String errorCode() {
      return "MISHAP.CRASH_LOOP";
    }
  }
}
