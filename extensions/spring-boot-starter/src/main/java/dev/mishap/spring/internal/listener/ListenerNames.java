package dev.mishap.spring.internal.listener;

import java.util.List;
import java.util.Optional;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.util.StringUtils;

/** Names the listener of any container, even one whose class the starter cannot see. */
final class ListenerNames {
  /** The public properties in which Spring's containers give what they read. */
  private static final List<String> SOURCES =
      List.of(
          "containerProperties.topics",
          "containerProperties.topicPattern",
          "queueNames",
          "streamName",
          "destinationName",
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

  private static Optional<String> first(Object container, List<String> properties) {
    for (String property : properties) {
      try {
        Object value = new BeanWrapperImpl(container).getPropertyValue(property);
        if (value != null) {
          return Optional.of(
              value instanceof Object[] several
                  ? StringUtils.arrayToDelimitedString(several, ", ")
                  : value.toString());
        }
      } catch (RuntimeException | LinkageError noSuchProperty) {
        // Each kind of container has only one of them.
      }
    }
    return Optional.empty();
  }
}
