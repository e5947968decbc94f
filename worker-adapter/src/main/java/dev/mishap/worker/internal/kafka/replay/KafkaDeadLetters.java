package dev.mishap.worker.internal.kafka.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.LetterStore;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.kafka.client.Compression;
import dev.mishap.worker.internal.kafka.client.KafkaRecords;
import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import dev.mishap.worker.internal.kafka.client.RecordSender;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads the dead letters of one topic. Kafka cannot delete a single record, so each removed letter
 * is noted in a compacted topic, {@code <destination>-replayed}, under the key {@code
 * <partition>-<offset>-<incident>}.
 */
public record KafkaDeadLetters(KafkaSettings settings, DeadLetterRoute route)
    implements LetterStore<ConsumerRecord<byte[], byte[]>> {

  @Override
  public String destination() {
    return route.destination();
  }

  @Override
  public void scan(
      Predicate<? super Letter<ConsumerRecord<byte[], byte[]>>> chosen,
      RemovalDecision<ConsumerRecord<byte[], byte[]>> decision)
      throws Exception {
    String notes =
        DeadLetterRoute.name(destination(), "-replayed", KafkaSettings.LONGEST_TOPIC_NAME);
    Set<String> removed = new HashSet<>();
    try (TopicReader reader = new TopicReader(settings.reader(), notes)) {
      reader.readOn(note -> removed.add(DeadLetterFormat.preview(note.key())));
    }
    try (TopicReader reader = new TopicReader(settings.reader(), destination());
        RecordSender sender = new RecordSender(settings);
        Claims claims = new Claims(sender)) {
      reader.readOn(
          record -> {
            Letter<ConsumerRecord<byte[], byte[]>> letter =
                KafkaRecords.letter(record, route.source());
            String key =
                record.partition() + "-" + record.offset() + "-" + letter.failure().incident();
            if (removed.contains(key) || !route.mayOwn(letter) || !chosen.test(letter)) {
              return;
            }
            sender.prepare(notes, "compact");
            if (decision.decide(claims.on(letter))) {
              sender
                  .send(
                      new ProducerRecord<>(notes, key.getBytes(UTF_8), new byte[0]),
                      Compression.USUAL)
                  .get();
            }
          });
    }
  }

  /**
   * Makes the claims of one scan. It opens the source topic only when a letter is replayed, so that
   * listing needs no permission on that topic.
   */
  private final class Claims implements AutoCloseable {
    private final RecordSender sender;
    private @Nullable ReplayTarget source;

    Claims(RecordSender sender) {
      this.sender = sender;
    }

    Claim<ConsumerRecord<byte[], byte[]>> on(Letter<ConsumerRecord<byte[], byte[]>> letter) {
      return new Claim<>() {
        @Override
        public Letter<ConsumerRecord<byte[], byte[]>> letter() {
          return letter;
        }

        @Override
        public void resend() throws Exception {
          String unused = route.returnAddress(letter);
          source().resend(letter, sender);
        }

        @Override
        public void checkOwn() throws PermanentFailure {
          String unused = route.returnAddress(letter);
          checkGroup();
        }

        @Override
        public void checkForHandler() throws Exception {
          checkGroup();
          source().checkCurrent(letter);
        }

        private void checkGroup() throws PermanentFailure {
          String group = letter.origin().getOrDefault("group", settings.group());
          if (!settings.group().isEmpty() && !group.equals(settings.group())) {
            throw new PermanentFailure(
                "it failed in the group " + group + ", and group.id is " + settings.group(), null);
          }
        }
      };
    }

    private ReplayTarget source() throws Exception {
      if (source == null) {
        source = new ReplayTarget(settings, route);
      }
      return source;
    }

    @Override
    public void close() {
      if (source != null) {
        source.close();
      }
    }
  }
}
