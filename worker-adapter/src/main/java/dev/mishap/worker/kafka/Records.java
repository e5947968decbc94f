package dev.mishap.worker.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.internal.DeadLetterFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;

/** Reads and copies raw records. */
final class Records {
  private Records() {}

  /** Works on copies, so that the next attempt and the dead letter get the original. */
  static <K, V> ConsumerRecord<K, V> deserialize(
      ConsumerRecord<byte[], byte[]> raw, Deserializer<K> keys, Deserializer<V> values) {
    Headers headers = new RecordHeaders(raw.headers());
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

  static Map<String, String> details(ConsumerRecord<byte[], byte[]> record, boolean withPayload) {
    Map<String, String> details = new LinkedHashMap<>();
    details.put("partition", Integer.toString(record.partition()));
    details.put("offset", Long.toString(record.offset()));
    if (withPayload) {
      details.put("key", DeadLetterFormat.preview(record.key()));
      details.put("payload", DeadLetterFormat.preview(record.value()));
    }
    return details;
  }

  static Map<String, String> headers(ConsumerRecord<byte[], byte[]> record) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (Header header : record.headers()) {
      headers.put(header.key(), DeadLetterFormat.preview(header.value()));
    }
    return headers;
  }

  /** Names no partition, as the target may have fewer, and no time, by which it could expire. */
  static ProducerRecord<byte[], byte[]> forResending(
      ConsumerRecord<byte[], byte[]> original, String topic, Map<String, String> ours) {
    ProducerRecord<byte[], byte[]> copy =
        new ProducerRecord<>(topic, original.key(), original.value());
    for (Header header : original.headers()) {
      if (!DeadLetterFormat.isOurs(header.key())) {
        copy.headers().add(header);
      }
    }
    ours.forEach((name, value) -> copy.headers().add(name, value.getBytes(UTF_8)));
    return copy;
  }
}
