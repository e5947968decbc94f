package dev.mishap.worker;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;

/**
 * Runs one attempt at a message from any broker, and says what to do with it.
 *
 * <pre>{@code
 * MessageGuard<Order> guard = MessageGuard.of(mishap, orders::ship);
 * Verdict verdict = guard.attempt(order, "orders", attempt);
 * }</pre>
 *
 * <p>Immutable, and as thread-safe as its handler.
 *
 * @param <M> the type of a message
 */
public final class MessageGuard<M> {
  private static final Verdict HANDLED =
      new Verdict(Action.ACKNOWLEDGE, Duration.ZERO, Map.of(), null, false);
  private static final Verdict INTERRUPTED =
      new Verdict(Action.STOP, Duration.ZERO, Map.of(), null, false);

  private final Mishap mishap;
  private final MessageHandler<M> handler;
  private final Function<M, Map<String, String>> details;
  private final Function<M, Map<String, String>> headers;

  private MessageGuard(
      Mishap mishap,
      MessageHandler<M> handler,
      Function<M, Map<String, String>> details,
      Function<M, Map<String, String>> headers) {
    this.mishap = requireNonNull(mishap, "mishap");
    this.handler = requireNonNull(handler, "handler");
    this.details = requireNonNull(details, "details");
    this.headers = requireNonNull(headers, "headers");
  }

  /** Returns a guard around a handler. */
  public static <M> MessageGuard<M> of(Mishap mishap, MessageHandler<M> handler) {
    return new MessageGuard<>(mishap, handler, message -> Map.of(), message -> Map.of());
  }

  /** Returns a copy that logs these facts of a failed message, such as its id. By default, none. */
  public MessageGuard<M> withDetails(Function<M, Map<String, String>> details) {
    return new MessageGuard<>(mishap, handler, details, headers);
  }

  /** Returns a copy that reads a failed message's headers, to mask the secrets among them. */
  public MessageGuard<M> withHeaders(Function<M, Map<String, String>> headers) {
    return new MessageGuard<>(mishap, handler, details, headers);
  }

  /**
   * Calls the handler. Never throws. An interrupted handler gives {@link Action#STOP} without an
   * incident, and the thread stays interrupted.
   *
   * @param source the queue or topic
   * @param attempt which attempt this is, from 1
   */
  public Verdict attempt(M message, String source, int attempt) {
    // Made first, because the handler may use up the heap.
    Channel channel = new MessageChannel<>(message, source, attempt, details, headers);
    try (Registration work = mishap.begin()) {
      try {
        handler.handle(message);
        return HANDLED;
      } catch (Error e) {
        return verdict(mishap.handle(e, channel));
      } catch (Throwable e) {
        if (Thread.currentThread().isInterrupted() || interrupted(e)) {
          Thread.currentThread().interrupt();
          return INTERRUPTED;
        }
        return verdict(mishap.handle(e, channel));
      }
    }
  }

  private static Verdict verdict(Outcome outcome) {
    return new Verdict(
        outcome.action(), outcome.delay(), outcome.headers(), outcome.id(), outcome.quit());
  }

  /** What a future carries happened on another thread, so it says nothing of this one. */
  private static boolean interrupted(Throwable thrown) {
    try {
      Throwable link = thrown;
      for (int i = 0;
          i < 64
              && link != null
              && !(link instanceof ExecutionException || link instanceof CompletionException);
          i++) {
        if (link instanceof InterruptedException) {
          return true;
        }
        link = link.getCause();
      }
    } catch (Throwable unreadable) {
      // Then it is a failure like any other.
    }
    return false;
  }
}
