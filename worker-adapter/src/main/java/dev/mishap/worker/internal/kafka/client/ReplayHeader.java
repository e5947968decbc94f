package dev.mishap.worker.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Says that a record is a replay for one group. Its text is {@code <topic> <offset> <group>}.
 *
 * @param topic where it was replayed to. The header means nothing if a consumer copies it to
 *     another topic.
 * @param offset the original record's offset if the topic may be compacted, or else -1
 */
public record ReplayHeader(String topic, long offset, String group) {
  public static final String NAME = "mishap_replay";
  private static final Pattern FORMAT = Pattern.compile("(?s)(\\S+) (-1|\\d{1,18}) (.*)");

  /** Returns a record's header, or null if it has none that applies. */
  public static @Nullable ReplayHeader of(ConsumerRecord<?, ?> record) {
    Header header = record.headers().lastHeader(NAME);
    if (header == null || header.value() == null) {
      return null;
    }
    Matcher parts = FORMAT.matcher(new String(header.value(), UTF_8));
    return parts.matches() && parts.group(1).equals(record.topic())
        ? new ReplayHeader(parts.group(1), Long.parseLong(parts.group(2)), parts.group(3))
        : null;
  }

  public String text() {
    return topic + " " + offset + " " + group;
  }
}
