package dev.mishap.worker.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.StoredLetter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads and copies raw records. */
public final class KafkaRecords {
  private KafkaRecords() {}

  /** Works on copies, so that the next attempt and the dead letter get the original. */
  public static <K, V> ConsumerRecord<K, V> deserialize(
      ConsumerRecord<byte[], byte[]> raw, Deserializer<K> keys, Deserializer<V> values) {
    Headers headers = new RecordHeaders(raw.headers());
    if (headers.lastHeader(ReplayHeader.NAME) != null) {
      headers.remove(ReplayHeader.NAME);
    }
    K key = raw.key() == null ? null : keys.deserialize(raw.topic(), headers, raw.key().clone());
    V value =
        raw.value() == null ? null : values.deserialize(raw.topic(), headers, raw.value().clone());
    return new ConsumerRecord<>(
        raw.topic(),
        raw.partition(),
        raw.offset(),
        raw.timestamp(),
        raw.timestampType(),
        raw.serializedKeySize(),
        raw.serializedValueSize(),
        key,
        value,
        headers,
        raw.leaderEpoch());
  }

  public static Map<String, String> position(ConsumerRecord<?, ?> record) {
    Map<String, String> position = new LinkedHashMap<>();
    position.put("partition", Integer.toString(record.partition()));
    position.put("offset", Long.toString(record.offset()));
    return position;
  }

  public static Map<String, String> details(
      ConsumerRecord<byte[], byte[]> record, boolean withPayload) {
    Map<String, String> details = position(record);
    if (withPayload) {
      details.put("key", DeadLetterFormat.preview(record.key()));
      details.put("payload", DeadLetterFormat.preview(record.value()));
    }
    return details;
  }

  public static Map<String, String> headers(ConsumerRecord<?, ?> record) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (Header header : record.headers()) {
      headers.put(header.key(), DeadLetterFormat.preview(header.value()));
    }
    return headers;
  }

  public static Map<String, String> origin(ConsumerRecord<?, ?> record, String group) {
    return Map.of(
        "topic", record.topic(),
        "group", group,
        "partition", Integer.toString(record.partition()),
        "offset", Long.toString(record.offset()),
        "timestamp", Long.toString(record.timestamp()));
  }

  /** Returns a number of a letter's origin, or -1 if it has none. */
  static long number(Map<String, String> origin, String name) {
    String text = origin.getOrDefault(name, "");
    return text.matches(name.equals("partition") ? "\\d{1,9}" : "\\d{1,18}")
        ? Long.parseLong(text)
        : -1;
  }

  /** Returns a letter with its record as the worker had it, as far as the letter tells. */
  public static Letter<ConsumerRecord<byte[], byte[]>> letter(
      ConsumerRecord<byte[], byte[]> stored, String source) {
    Map<String, String> headers = headers(stored);
    Map<String, String> origin = DeadLetterFormat.origin(headers);
    long timestamp = number(origin, "timestamp");
    return new StoredLetter<>(
        new ConsumerRecord<>(
            origin.getOrDefault("topic", source),
            (int) number(origin, "partition"),
            number(origin, "offset"),
            timestamp,
            timestamp < 0 ? TimestampType.NO_TIMESTAMP_TYPE : TimestampType.CREATE_TIME,
            stored.serializedKeySize(),
            stored.serializedValueSize(),
            stored.key(),
            stored.value(),
            ownHeaders(stored),
            Optional.empty()),
        headers,
        stored.value());
  }

  /**
   * Returns a copy to send. It has no timestamp, as the original's could make it expire at once.
   */
  static ProducerRecord<byte[], byte[]> forResending(
      ConsumerRecord<byte[], byte[]> original,
      String topic,
      @Nullable Integer partition,
      Map<String, String> ours) {
    Headers headers = ownHeaders(original);
    ours.forEach((name, value) -> headers.add(name, value.getBytes(UTF_8)));
    return new ProducerRecord<>(topic, partition, original.key(), original.value(), headers);
  }

  private static Headers ownHeaders(ConsumerRecord<byte[], byte[]> record) {
    Headers headers = new RecordHeaders();
    for (Header header : record.headers()) {
      if (!DeadLetterFormat.isMishapHeader(header.key())) {
        headers.add(header);
      }
    }
    return headers;
  }
}
