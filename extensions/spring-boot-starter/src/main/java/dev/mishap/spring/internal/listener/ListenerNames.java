package dev.mishap.spring.internal.listener;

import java.util.List;
import java.util.Optional;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.util.StringUtils;

/** Names the listener of any container, even one whose class the starter cannot see. */
final class ListenerNames {
  /** The fields in which Spring's containers keep what they read. Not all have a getter. */
  private static final List<String> SOURCES =
      List.of(
          "containerProperties.topics",
          "containerProperties.topicPattern",
          "queues",
          "streamName",
          "destination",
          "activationSpecConfig.destinationName");

  private static final List<String> IDS = List.of("listenerId", "beanName");

  private ListenerNames() {}

  static String of(Object container) {
    return first(container, SOURCES)
        .map(source -> "the listener on " + source)
        .or(() -> first(container, IDS).map(id -> "the listener " + id))
        .orElse("a listener");
  }

  private static Optional<String> first(Object container, List<String> fields) {
    for (String field : fields) {
      try {
        Object value = new DirectFieldAccessor(container).getPropertyValue(field);
        if (value != null) {
          return Optional.of(
              value instanceof Object[] several
                  ? StringUtils.arrayToDelimitedString(several, ", ")
                  : value.toString());
        }
      } catch (RuntimeException | LinkageError noSuchField) {
        // Each kind of container has only one of them.
      }
    }
    return Optional.empty();
  }
}
