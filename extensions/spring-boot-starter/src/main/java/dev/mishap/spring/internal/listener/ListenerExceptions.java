package dev.mishap.spring.internal.listener;

import dev.mishap.port.CauseChain;
import java.util.Set;

/** Looks through the exceptions in which Spring's containers carry a listener's own. */
public final class ListenerExceptions {
  /** By simple name, as each broker has its own, and Spring AMQP's have changed their package. */
  private static final Set<String> NAMES =
      Set.of(
          "ListenerExecutionFailedException",
          "BatchListenerFailedException",
          "TimestampedException");

  /** A listener throws these to steer its container, often around the real failure. */
  private static final Set<String> INSTRUCTIONS =
      Set.of("AmqpRejectAndDontRequeueException", "ImmediateRequeueAmqpException");

  private ListenerExceptions() {}

  /** Returns what the rules should see. */
  public static Throwable unwrap(Throwable thrown) {
    // General wrappers stay, or an Error inside a future's exception would be thrown as an Error.
    CauseChain chain = CauseChain.of(thrown);
    return chain.stream().filter(link -> !isWrapper(link)).findFirst().orElseGet(chain::root);
  }

  /** As {@link #unwrap}, but throws an {@link Error}. */
  public static Exception toThrow(Throwable thrown) {
    Throwable own = unwrap(thrown);
    if (own instanceof Error error) {
      throw error;
    }
    return own instanceof Exception exception ? exception : new IllegalStateException(own);
  }

  private static boolean isWrapper(Throwable link) {
    String name = link.getClass().getSimpleName();
    return link.getClass().getName().startsWith("org.springframework.")
        && (NAMES.contains(name) || (INSTRUCTIONS.contains(name) && saysNothing(link)));
  }

  /** Whether it has no message but the one that {@link Throwable} makes from a cause. */
  private static boolean saysNothing(Throwable link) {
    String message = CauseChain.message(link);
    try {
      return message == null || message.equals(String.valueOf(link.getCause()));
    } catch (Throwable unreadableCause) {
      return false;
    }
  }
}
