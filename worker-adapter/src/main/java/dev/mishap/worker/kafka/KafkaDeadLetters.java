package dev.mishap.worker.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.internal.DeadLetterFormat;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * A topic cannot give up single records, so the letters that were replayed are noted in a compacted
 * topic, {@code <source>-dlt-replayed}, under the key {@code <partition>-<offset>-<incident>}.
 */
record KafkaDeadLetters(KafkaSettings settings, String topic) implements DeadLetters {
  private static final Duration SILENCE = Duration.ofSeconds(15);

  @Override
  public int replay(Predicate<DeadLetter> which) throws IOException {
    String destination = DeadLetterFormat.destination(topic);
    String notes = destination + "-replayed";
    try (KafkaConsumer<byte[], byte[]> reader = new KafkaConsumer<>(settings.reader());
        Sender sender = new Sender(settings.compressing())) {
      Set<String> replayed = new HashSet<>();
      read(reader, notes, note -> replayed.add(DeadLetterFormat.preview(note.key())));
      int before = replayed.size();
      read(
          reader,
          destination,
          record -> {
            DeadLetter letter = DeadLetterFormat.read(Records.headers(record));
            String key = record.partition() + "-" + record.offset() + "-" + letter.incident();
            if (!replayed.contains(key) && which.test(letter)) {
              sender.prepare(notes, "compact");
              try {
                sender.send(Records.forResending(record, topic, Map.of())).get();
              } catch (ExecutionException e) {
                throw new ExecutionException(
                    "the letter of incident "
                        + letter.incident()
                        + " was not taken: "
                        + e.getMessage(),
                    e.getCause());
              }
              sender.send(new ProducerRecord<>(notes, key.getBytes(UTF_8), new byte[0])).get();
              replayed.add(key);
            }
          });
      return replayed.size() - before;
    } catch (KafkaException | ExecutionException | InterruptedException | TimeoutException e) {
      throw DeadLetterFormat.unreachable(topic, e);
    }
  }

  /** Reads up to the end as it is now, or a letter that fails again would come round for ever. */
  private static void read(KafkaConsumer<byte[], byte[]> reader, String topic, Visitor visitor)
      throws ExecutionException, InterruptedException, TimeoutException {
    List<TopicPartition> partitions =
        reader.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    if (partitions.isEmpty()) {
      return;
    }
    reader.assign(partitions);
    reader.seekToBeginning(partitions);
    Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
    long heardAt = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(200))) {
        if (record.offset()
            < ends.getOrDefault(new TopicPartition(topic, record.partition()), 0L)) {
          visitor.visit(record);
        }
        heardAt = System.nanoTime();
      }
      if (System.nanoTime() - heardAt > SILENCE.toNanos()) {
        throw new TimeoutException(topic + " gave nothing for " + SILENCE.toSeconds() + " seconds");
      }
    }
  }

  private interface Visitor {
    void visit(ConsumerRecord<byte[], byte[]> record)
        throws ExecutionException, InterruptedException;
  }
}
