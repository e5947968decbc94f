package dev.mishap.worker.internal.kafka.client;

import java.time.Duration;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** Sends records, and creates the topics that Mishap needs. Connects on first use. */
public final class RecordSender implements AutoCloseable {
  private static final int CREATE_MILLIS = 3_000;

  private final KafkaSettings settings;
  private final Set<String> prepared = new HashSet<>();
  private final Map<Compression, KafkaProducer<byte[], byte[]>> producers =
      new EnumMap<>(Compression.class);

  public RecordSender(KafkaSettings settings) {
    this.settings = settings;
  }

  /**
   * Tries once to create a topic with unlimited retention. A failure is ignored, as the topic may
   * exist already.
   */
  public void prepare(String topic, String cleanup) {
    if (!prepared.add(topic)) {
      return;
    }
    Admin admin = Admin.create(settings.admin());
    try {
      Map<String, String> config =
          Map.of(
              "cleanup.policy",
              cleanup,
              "retention.ms",
              "-1",
              "max.message.bytes",
              Integer.toString(KafkaSettings.LARGEST_LETTER));
      admin
          .createTopics(
              List.of(new NewTopic(topic, Optional.empty(), Optional.empty()).configs(config)))
          .all()
          .get(CREATE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      // Sending to it will say what is wrong, if anything is.
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Has the next {@link #prepare} try again. */
  public void forgetTopic(String topic) {
    prepared.remove(topic);
  }

  /** Reports every failure but an interruption through the result. */
  public Future<RecordMetadata> send(
      ProducerRecord<byte[], byte[]> record, Compression compression) {
    try {
      return producers
          .computeIfAbsent(
              compression, absent -> new KafkaProducer<>(settings.producer(compression)))
          .send(record);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException | IllegalStateException | LinkageError e) {
      // The producer itself is broken. Closing it fails what it holds, which is then sent again.
      close();
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public void close() {
    producers.values().forEach(producer -> producer.close(Duration.ZERO));
    producers.clear();
  }
}
