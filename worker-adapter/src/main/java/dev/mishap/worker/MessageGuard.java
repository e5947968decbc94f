package dev.mishap.worker;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Mishap;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.attempt.OutageTracker;
import java.util.Map;
import java.util.function.Function;

/**
 * Runs one attempt at a message from any broker, and says what to do with it.
 *
 * <pre>{@code
 * MessageGuard<Order> guard = MessageGuard.of(mishap, orders::ship);
 * Verdict verdict = guard.attempt(order, "orders", attempt);
 * }</pre>
 *
 * <p>It is as thread-safe as its handler. It remembers when an {@linkplain Verdict#outage() outage}
 * on a source began, so keep one guard for all attempts.
 *
 * @param <M> the type of a message
 */
public final class MessageGuard<M> {
  private final Mishap mishap;
  private final MessageHandler<M> handler;
  private final MessageDescriber<M> describer;
  private final OutageTracker outage;
  private final AttemptRunner<M> attempts;

  private MessageGuard(
      Mishap mishap,
      MessageHandler<M> handler,
      MessageDescriber<M> describer,
      OutageTracker outage) {
    this.mishap = requireNonNull(mishap, "mishap");
    this.handler = requireNonNull(handler, "handler");
    this.describer = describer;
    this.outage = outage;
    this.attempts = new AttemptRunner<>(mishap, handler, describer, outage);
  }

  /** Returns a guard around a handler. */
  public static <M> MessageGuard<M> of(Mishap mishap, MessageHandler<M> handler) {
    Function<M, Map<String, String>> none = message -> Map.of();
    return new MessageGuard<>(
        mishap,
        handler,
        new MessageDescriber<>(none, none, none),
        new OutageTracker(System::nanoTime));
  }

  /** Returns a copy that logs these facts of a failed message, such as its id. By default, none. */
  public MessageGuard<M> withDetails(Function<M, Map<String, String>> details) {
    return with(requireNonNull(details, "details"), describer.headers());
  }

  /** Returns a copy that reads a failed message's headers, to mask the secrets among them. */
  public MessageGuard<M> withHeaders(Function<M, Map<String, String>> headers) {
    return with(describer.details(), requireNonNull(headers, "headers"));
  }

  /**
   * Calls the handler. Never throws. If this thread is interrupted, the verdict is {@link
   * Action#STOP} without an incident, and the thread stays interrupted.
   *
   * @param source the queue or topic
   * @param attempt which attempt this is, from 1. Do not count one whose verdict was an {@linkplain
   *     Verdict#outage() outage}.
   */
  public Verdict attempt(M message, String source, int attempt) {
    return attempts.attempt(message, source, source, attempt);
  }

  private MessageGuard<M> with(
      Function<M, Map<String, String>> details, Function<M, Map<String, String>> headers) {
    return new MessageGuard<>(
        mishap, handler, new MessageDescriber<>(details, headers, describer.origin()), outage);
  }
}
