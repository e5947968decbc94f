package dev.mishap.worker.internal.settle;

import dev.mishap.Action;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.OutageTracker;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A message that a framework has received, and what is known of its earlier deliveries. */
public abstract class HostedMessage<M> implements HeldMessage<M> {
  /** The header that tells a requeued copy how many attempts its original used up. */
  protected static final String USED_ATTEMPTS = "mishap_used_attempts";

  /**
   * What is remembered of a message that went back to the broker, for its next delivery.
   *
   * @param settled whether it only remains to acknowledge it
   * @param dueAt when it may be tried again, as {@link System#nanoTime}
   * @param outage its outage tracker, if it went back only to have its transaction rolled back
   */
  record SavedProgress(int attempts, boolean settled, long dueAt, @Nullable OutageTracker outage) {}

  private final M message;
  private final DeadLetterRoute route;
  private final int deliveries;
  private final int mostDeliveries;
  private final BooleanSupplier mustRollBack;
  private int attempts;
  private boolean countIsExact;
  private boolean failed;
  private long dueAt = System.nanoTime();

  protected HostedMessage(
      M message,
      DeadLetterRoute route,
      int deliveries,
      int mostDeliveries,
      BooleanSupplier mustRollBack) {
    this.message = message;
    this.route = route;
    this.deliveries = deliveries;
    this.mostDeliveries = mostDeliveries;
    this.mustRollBack = mustRollBack;
  }

  /** Returns a name that is the same in each of its deliveries, or null if it has none. */
  protected abstract @Nullable String key();

  protected abstract boolean isRedelivered();

  /** Returns the value of its header {@link #USED_ATTEMPTS}, or null. */
  protected abstract @Nullable Object usedAttempts();

  /** Sends a fresh copy with these headers to the back of its source. */
  protected abstract void requeueCopy(Map<String, String> headers) throws Exception;

  final void resume(@Nullable SavedProgress earlier) {
    Object used = usedAttempts();
    if (earlier != null) {
      attempts = earlier.attempts();
      dueAt = earlier.dueAt();
      countIsExact = earlier.outage() != null;
    } else if (used != null && used.toString().matches("\\d{1,9}")) {
      attempts = Integer.parseInt(used.toString());
    }
  }

  final SavedProgress saveProgress(boolean settled, @Nullable OutageTracker outage) {
    return new SavedProgress(attempts, settled, dueAt, outage);
  }

  @Override
  public final M message() {
    return message;
  }

  @Override
  public final DeadLetterRoute route() {
    return route;
  }

  @Override
  public final int deliveries() {
    return deliveries;
  }

  /**
   * Never below zero, which would mean a crash loop. A framework also redelivers for other reasons.
   */
  @Override
  public final int deliveriesLeft() {
    return Math.max(0, mostDeliveries - deliveries);
  }

  @Override
  public final boolean markedAsKiller() {
    return false;
  }

  @Override
  public final int earlierAttempts() {
    if (!countIsExact) {
      attempts = Math.max(attempts, HeldMessage.super.earlierAttempts());
    }
    return attempts;
  }

  @Override
  public final Duration waitLeft() {
    return Duration.ofNanos(Math.max(0, dueAt - System.nanoTime()));
  }

  @Override
  public final void survived(Verdict verdict) {
    failed = verdict.action() != Action.ACKNOWLEDGE;
    if (verdict.action() == Action.RETRY) {
      attempts += verdict.outage() ? 0 : 1;
      dueAt = System.nanoTime() + verdict.delay().toNanos();
    }
  }

  @Override
  public final boolean mustGoBack() {
    return failed && mustRollBack.getAsBoolean();
  }

  @Override
  public final void requeueCopy() throws Exception {
    requeueCopy(attempts == 0 ? Map.of() : Map.of(USED_ATTEMPTS, Integer.toString(attempts)));
  }
}
