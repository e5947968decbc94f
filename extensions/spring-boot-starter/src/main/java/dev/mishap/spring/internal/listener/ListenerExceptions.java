package dev.mishap.spring.internal.listener;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks through the exceptions in which Spring's containers carry a listener's own. */
public final class ListenerExceptions {
  private static final int LONGEST_CHAIN = 64;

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
    List<Throwable> chain = chain(thrown);
    return chain.stream()
        .filter(link -> !isWrapper(link))
        .findFirst()
        .orElse(chain.get(chain.size() - 1));
  }

  /** As {@link #unwrap}, but throws an {@link Error}. */
  public static Exception toThrow(Throwable thrown) {
    Throwable own = unwrap(thrown);
    if (own instanceof Error error) {
      throw error;
    }
    return own instanceof Exception exception ? exception : new IllegalStateException(own);
  }

  /** Returns a throwable and its causes, as far as they can be read. */
  public static List<Throwable> chain(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, ListenerExceptions::causeOf)
        .limit(LONGEST_CHAIN)
        .toList();
  }

  public static @Nullable Throwable causeOf(Throwable thrown) {
    try {
      return thrown.getCause();
    } catch (Throwable unreadable) {
      return null;
    }
  }

  private static boolean isWrapper(Throwable link) {
    String name = link.getClass().getSimpleName();
    return link.getClass().getName().startsWith("org.springframework.")
        && (NAMES.contains(name) || (INSTRUCTIONS.contains(name) && saysNothing(link)));
  }

  private static boolean saysNothing(Throwable link) {
    String message = link.getMessage();
    try {
      return message == null || message.equals(String.valueOf(link.getCause()));
    } catch (Throwable unreadableCause) {
      return false;
    }
  }
}
