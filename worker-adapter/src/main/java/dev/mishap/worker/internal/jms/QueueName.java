package dev.mishap.worker.internal.jms;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One queue's name, without options.
 *
 * @param text as the provider takes it, which on Artemis may be {@code address::queue}
 */
record QueueName(String text) {
  private static final Pattern WILDCARD = Pattern.compile("(^|\\.|::)[*>#](\\.|::|$)");

  /**
   * Returns the queues in a name.
   *
   * @param lists whether the provider reads commas as a list
   */
  static List<QueueName> in(String name, boolean lists) {
    String plain = withoutOptions(name);
    if (!lists || !plain.contains(",")) {
      return List.of(new QueueName(plain));
    }
    return Arrays.stream(plain.split(","))
        .map(part -> part.strip().replaceFirst("^queue://", ""))
        .filter(part -> !part.isEmpty())
        .distinct()
        .map(QueueName::new)
        .toList();
  }

  static String withoutOptions(String name) {
    int options = name.indexOf('?');
    return options < 0 ? name : name.substring(0, options);
  }

  String queue() {
    int colons = text.indexOf("::");
    return colons < 0 ? text : text.substring(colons + 2);
  }

  /** Whether it stands for many queues. */
  boolean isPattern() {
    return WILDCARD.matcher(queue()).find();
  }

  /** Whether what is sent to another name may arrive here. */
  boolean gets(QueueName other) {
    return parts().stream()
        .anyMatch(own -> other.parts().stream().anyMatch(part -> matches(own, part)));
  }

  /** Returns its address and its queue, which are one unless it names both. */
  private List<String> parts() {
    return List.of(text.replaceFirst("^queue:/{2,3}", "").split("::", 2));
  }

  /**
   * On both ActiveMQ brokers, * matches one word. Any number of words is {@code >} on Classic and #
   * on Artemis.
   */
  private static boolean matches(String pattern, String name) {
    String words =
        Arrays.stream(pattern.split("\\.", -1))
            .map(
                word ->
                    switch (word) {
                      case "*" -> "\\.[^.]*";
                      case ">", "#" -> "(?:\\..*)?";
                      default -> "\\." + Pattern.quote(word);
                    })
            .collect(Collectors.joining());
    return ("." + name).matches(words);
  }
}
