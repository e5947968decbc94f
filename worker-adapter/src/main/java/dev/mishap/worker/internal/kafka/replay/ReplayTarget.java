package dev.mishap.worker.internal.kafka.replay;

import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import dev.mishap.worker.internal.kafka.client.OutgoingRecord;
import dev.mishap.worker.internal.kafka.client.RecordSender;
import dev.mishap.worker.internal.kafka.client.ReplayHeader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The topic that letters are replayed to. If it is compacted, no replay may undo a newer value. */
final class ReplayTarget implements AutoCloseable {
  private enum Cleanup {
    DELETE,
    COMPACT,
    /** The user lacks the permission to read the topic's configuration. */
    UNKNOWN
  }

  private final KafkaSettings settings;
  private final DeadLetterRoute route;
  private final Cleanup cleanup;
  private final KeyHistory history;

  ReplayTarget(KafkaSettings settings, DeadLetterRoute route) throws Exception {
    this.settings = settings;
    this.route = route;
    this.cleanup = cleanup();
    Set<ByteBuffer> keys = new HashSet<>();
    if (cleanup != Cleanup.DELETE) {
      try (TopicReader letters = new TopicReader(settings.reader(), route.destination())) {
        letters.readOn(
            letter -> {
              if (letter.key() != null) {
                keys.add(ByteBuffer.wrap(letter.key()));
              }
            });
      }
    }
    this.history = new KeyHistory(settings, route.source(), keys);
  }

  /** Throws if the topic is compacted, and the letter's value is no longer that of its key. */
  void checkCurrent(Letter<ConsumerRecord<byte[], byte[]>> letter) throws Exception {
    ConsumerRecord<byte[], byte[]> old = letter.message();
    if (cleanup == Cleanup.DELETE || old.key() == null) {
      return;
    }
    String compacted =
        route.source()
            + (cleanup == Cleanup.COMPACT
                ? " is compacted"
                : " may be compacted (this user lacks the right DescribeConfigs to ask)");
    List<ConsumerRecord<byte[], byte[]>> rivals =
        history.newest(old.key()).stream()
            .filter(record -> old.partition() < 0 || record.partition() == old.partition())
            .toList();
    for (ConsumerRecord<byte[], byte[]> rival : rivals) {
      boolean itself =
          old.offset() < 0 || rival.offset() == old.offset() || ReplayHeader.of(rival) != null;
      if (!itself || !Arrays.equals(rival.value(), old.value())) {
        throw new PermanentFailure(
            rival.offset() < old.offset()
                ? compacted + ", and the transaction that wrote its record was aborted"
                : "%s, and its key has a newer value at offset %d of partition %d%s"
                    .formatted(
                        compacted,
                        rival.offset(),
                        rival.partition(),
                        history.isInDoubt(rival) ? ", unless an open transaction aborts it" : ""),
            null);
      }
    }
    if (rivals.isEmpty() && cleanup == Cleanup.COMPACT && old.value() != null) {
      throw new PermanentFailure(compacted + ", and its key has since been deleted", null);
    }
  }

  /** Sends a letter back to its partition, for its group. */
  void resend(Letter<ConsumerRecord<byte[], byte[]>> letter, RecordSender sender) throws Exception {
    checkCurrent(letter);
    String group = letter.origin().getOrDefault("group", "");
    ConsumerRecord<byte[], byte[]> record = letter.message();
    while (record != null) {
      RecordMetadata sent = outgoing(record, group).deliver(sender);
      record =
          cleanup == Cleanup.COMPACT && record.key() != null
              ? history.overwrittenBy(sent, record.key())
              : null;
    }
  }

  @Override
  public void close() {
    history.close();
  }

  private OutgoingRecord outgoing(ConsumerRecord<byte[], byte[]> record, String group) {
    ReplayHeader header =
        new ReplayHeader(route.source(), cleanup == Cleanup.DELETE ? -1 : record.offset(), group);
    int partition = record.partition();
    return new OutgoingRecord(
        "it back",
        record,
        route.source(),
        partition >= 0 && partition < history.partitionCount() ? partition : null,
        List.of(group.isEmpty() ? Map.of() : Map.of(ReplayHeader.NAME, header.text())));
  }

  private Cleanup cleanup() throws ExecutionException, InterruptedException, TimeoutException {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, route.source());
    Admin admin = Admin.create(settings.admin());
    try {
      Config config =
          admin.describeConfigs(List.of(topic)).all().get(15, TimeUnit.SECONDS).get(topic);
      ConfigEntry policy = config == null ? null : config.get("cleanup.policy");
      if (policy == null || policy.value() == null) {
        return Cleanup.UNKNOWN;
      }
      return policy.value().contains("compact") ? Cleanup.COMPACT : Cleanup.DELETE;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return Cleanup.UNKNOWN;
      } else if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return Cleanup.DELETE;
      }
      throw e;
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
