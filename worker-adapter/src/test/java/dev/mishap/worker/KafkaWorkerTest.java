package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.Mishap;
import dev.mishap.worker.kafka.KafkaWorker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaWorkerTest extends WorkerContract<KafkaBroker> {
  @Override
  KafkaBroker create(Path folder) throws IOException {
    return new KafkaBroker(folder);
  }

  private ProducerRecord<String, String> record(int partition, String value) {
    return new ProducerRecord<>(queue, partition, "key", value);
  }

  private Worker startWith(
      Map<String, Object> more, String backoff, MessageHandler<String> handler) {
    Map<String, Object> config = Client.kafka(broker.port(), queue);
    config.putAll(more);
    return start(
        KafkaWorker.builder(quick().set("mishap.retry.backoff", backoff).build(), config)
            .topics(queue)
            .build(
                new StringDeserializer(),
                new StringDeserializer(),
                record -> {
                  seen.add(record.value());
                  handler.handle(record.value());
                }));
  }

  @Test
  void rejectedBytesAndNullAreDeadLetteredUnchangedToFewerPartitions() throws Exception {
    broker.create(queue, 3);
    broker.produce(List.of(record(2, "not four bytes"), record(2, null), record(2, "four")));
    start(
        KafkaWorker.builder(quick().build(), Client.kafka(broker.port(), queue))
            .topics(queue)
            .build(
                new StringDeserializer(),
                new IntegerDeserializer(),
                record -> seen.add(record.value().toString())));
    assertThat(letters(2)).extracting(Broker.Stored::body).containsExactly("not four bytes", null);
    assertThat(broker.read(queue + "-dlt")).allMatch(letter -> letter.key().equals("key"));
    eventually(() -> assertThat(seen).hasSize(1));
    assertLeftAfterClose(0);
  }

  @Test
  void onlyTheFailingPartitionWaitsAndALongBackOffEvictsNobody() throws Exception {
    broker.create(queue, 2);
    broker.produce(List.of(record(0, "a1"), record(0, "a2"), record(0, "a3"), record(1, "b1")));
    startWith(
        Map.of("max.poll.interval.ms", 1500),
        "6s",
        body -> {
          if (body.equals("a2") && Collections.frequency(seen, body) == 1) {
            throw new IOException();
          }
        });
    eventually(() -> assertThat(seen).contains("a2"));
    broker.produce(List.of(record(1, "b2"), record(0, "a4")));
    eventually(() -> assertThat(seen).hasSize(7));
    assertThat(seen.subList(3, 7)).containsExactly("b2", "a2", "a3", "a4");
    assertThat(log.events()).hasSize(1);
    assertLeftAfterClose(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"RangeAssignor", "CooperativeStickyAssignor"})
  void rebalanceDuringABackOffNeitherSkipsNorCommitsTheRecord(String assignor) throws Exception {
    Map<String, Object> config =
        Map.of("partition.assignment.strategy", "org.apache.kafka.clients.consumer." + assignor);
    broker.create(queue, 2);
    broker.produce(
        List.of(
            record(0, "done"), record(0, "a1"), record(0, "a2"), record(1, "b1"), record(1, "b2")));
    Worker first =
        startWith(
            config,
            "1h",
            body -> {
              if (!body.equals("done")) {
                throw new IOException();
              }
            });
    eventually(() -> assertThat(seen).hasSize(3));
    List<String> handled = new CopyOnWriteArrayList<>();
    startWith(config, "1h", handled::add);
    eventually(() -> assertThat(handled).hasSize(2));
    eventually(() -> assertThat(broker.unacknowledged(queue)).isEqualTo(2));
    first.close();
    eventually(() -> assertThat(handled).containsExactlyInAnyOrder("a1", "a2", "b1", "b2"));
    assertLeftAfterClose(0);
  }

  @Test
  void wrongConfigurationIsRefusedByName() {
    assertThatThrownBy(
            () ->
                KafkaWorker.builder(Mishap.create(), Map.of("bootstrap.servers", "127.0.0.1:1"))
                    .topics("a")
                    .build(new StringDeserializer(), new StringDeserializer(), record -> {}))
        .hasMessageContaining("group.id");
  }

  @Test
  void letterThatTheFirstReleaseNotedAsReplayedStaysReplayed() throws Exception {
    ReleasedLetter.store(broker, queue);
    String notes = queue + "-dlt-replayed";
    broker.create(notes, 1);
    broker.produce(
        List.of(new ProducerRecord<>(notes, "0-0-" + ReleasedLetter.READ.incident(), "")));
    assertThat(broker.client().deadLetters(broker.port(), queue).list()).isEmpty();
  }

  @Test
  void recordThatFitsOnlyCompressedIsDeadLetteredAndReplayed() throws Exception {
    broker.create(queue, 1);
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                "127.0.0.1:" + broker.port(),
                "compression.type",
                "gzip",
                "max.request.size",
                1 << 23),
            new StringSerializer(),
            new StringSerializer())) {
      producer.send(record(0, "x".repeat(3 << 20))).get();
    }
    Worker worker = start(quick(), body -> rejectBad("bad"));
    letters(1);
    worker.close();
    assertThat(broker.client().deadLetters(broker.port(), queue).replay(letter -> true))
        .isEqualTo(1);
  }
}
