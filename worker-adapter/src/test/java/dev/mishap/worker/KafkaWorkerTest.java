package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.worker.WorkerState.Status;
import dev.mishap.worker.kafka.KafkaWorker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaWorkerTest extends WorkerContract<KafkaBroker> {
  @Override
  KafkaBroker create(Path folder) {
    return new KafkaBroker(folder, Fixtures.freePort(), "");
  }

  @Override
  Map<String, String> origin() {
    return Map.of("topic", queue, "group", queue, "partition", "0", "offset", "0");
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

  @ParameterizedTest
  @ValueSource(strings = {"classic", "consumer"})
  void handlerSlowerThanThePollIntervalStillGetsOn(String protocol) throws Exception {
    broker.send(queue, "slow1", "slow2", "bad slow", "quick");
    Map<String, Object> config = Client.kafka(broker.port(), queue);
    if (protocol.equals("consumer")) {
      config.keySet().removeAll(List.of("session.timeout.ms", "heartbeat.interval.ms"));
    }
    config.putAll(Map.of("group.protocol", protocol, "max.poll.interval.ms", 500));
    start(
        KafkaWorker.builder(quick().build(), config)
            .topics(queue)
            .build(
                new StringDeserializer(),
                new StringDeserializer(),
                record -> {
                  seen.add(record.value());
                  Thread.sleep(record.value().contains("slow") ? 1000 : 0);
                  rejectBad(record.value());
                }));
    eventually(() -> assertThat(broker.unacknowledged(queue)).isZero());
    assertThat(seen).containsExactly("slow1", "slow2", "bad slow", "quick");
    assertThat(letters(1).get(0).body()).isEqualTo("bad slow");
    assertThat(log.text()).contains("longer than max.poll.interval.ms (500)");
  }

  @Test
  void outageLongerThanThePollIntervalHoldsOnlyItsPartitionAndKeepsTheGroup() throws Exception {
    broker.create(queue, 2);
    broker.produce(List.of(record(0, "a1"), record(0, "a2")));
    Map<String, Object> config = Client.kafka(broker.port(), queue);
    config.put("max.poll.interval.ms", 1000);
    Worker worker =
        start(
            KafkaWorker.builder(ridingOutages().build(), config)
                .topics(queue)
                .build(
                    new StringDeserializer(),
                    new StringDeserializer(),
                    record -> {
                      seen.add(record.value());
                      if (record.partition() == 0) {
                        needDatabase(record.value());
                      }
                    }));
    awaitStatus(worker, Status.RECOVERING);
    String member = member();
    broker.produce(List.of(record(1, "b1")));
    eventually(() -> assertThat(seen).contains("b1").hasSizeGreaterThan(40));
    assertThat(worker.state().status()).isEqualTo(Status.RECOVERING);
    databaseDown = false;
    eventually(() -> assertThat(handled).containsExactly("a1", "a2"));
    assertThat(member()).isEqualTo(member);
    assertThat(log.events()).hasSize(2);
  }

  private String member() throws Exception {
    var group = broker.admin().describeConsumerGroups(List.of(queue)).all().get().get(queue);
    return group.members().iterator().next().consumerId();
  }

  @ParameterizedTest
  @ValueSource(strings = {"read_committed", "read_uncommitted"})
  void lagOfATopicWrittenInTransactionsReachesZero(String isolation) throws Exception {
    broker.create(queue, 1);
    try (var producer = broker.producer(Map.of("transactional.id", queue))) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(record(0, "kept")).get();
      producer.commitTransaction();
      producer.beginTransaction();
      producer.send(record(0, "aborted")).get();
      producer.abortTransaction();
    }
    startWith(Map.of("isolation.level", isolation), "1s", body -> {});
    TopicPartition partition = new TopicPartition(queue, 0);
    // Two records, and a marker after each.
    eventually(() -> assertThat(committed(partition).offset()).isEqualTo(4));
    assertThat(seen).hasSize(isolation.equals("read_committed") ? 1 : 2);
    closeWorkers();
    assertThat(committed(partition).metadata()).isEmpty();
  }

  private org.apache.kafka.clients.consumer.OffsetAndMetadata committed(TopicPartition partition)
      throws Exception {
    return broker
        .admin()
        .listConsumerGroupOffsets(queue)
        .partitionsToOffsetAndMetadata()
        .get()
        .get(partition);
  }

  @Tag("ci")
  @Test
  void workerSaysThatItsTopicIsMissingUntilItIsThere() throws Exception {
    Worker worker = startWith(Map.of("metadata.max.age.ms", 1000), "1s", body -> {});
    eventually(
        () ->
            assertThat(worker.state().reason())
                .startsWith("cannot read " + queue + ", which does not exist"));
    broker.send(queue, "order");
    eventually(() -> assertThat(seen).containsExactly("order"));
    awaitStatus(worker, Status.RUNNING);
  }

  @Test
  void missingOffsetStopsAWorkerThatMayNotGuess() throws Exception {
    broker.send(queue, "order");
    assertThat(stopReason(startWith(Map.of("auto.offset.reset", "none"), "1s", body -> {})))
        .contains("auto.offset.reset");
  }

  @Tag("ci")
  @Test
  void killerInOnePartitionOfSeveralIsFoundBehindThousandsOfRecords(@TempDir Path folder)
      throws Exception {
    List<String> good = numbered("good", 5000);
    List<String> all = new ArrayList<>(good);
    all.add(3333, "killer");
    broker.send(queue, all, Map.of());
    assertThat(Mortal.restartUntilDone(broker, queue, folder, 1, good)).isBetween(4, 5);
    assertThat(letters(1).get(0).body()).isEqualTo("killer");
  }

  @Tag("ci")
  @Test
  void oldestClientWorks() throws Exception {
    broker.send(queue, "bad", "good");
    ChildJvm.Result result =
        new ChildJvm(OnOldestClient.class)
            .without("kafka")
            .withClassPath(Path.of("target/dependency/oldest-client.jar"))
            .run("" + broker.port(), queue);
    assertThat(result.out().lines()).as(result.err()).contains("oldest-client.jar CLOSED BAD 1");
    assertThat(result.out()).doesNotContain("dev.mishap");
    assertThat(broker.unacknowledged(queue)).isOne();
  }

  static final class OnOldestClient {
    public static void main(String[] args) throws IOException {
      int port = Integer.parseInt(args[0]);
      Worker[] worker = new Worker[1];
      worker[0] =
          Client.KAFKA.worker(
              Mishap.create(),
              port,
              args[1],
              body -> {
                rejectBad(body);
                worker[0].close();
              });
      worker[0].run();
      DeadLetters letters = Client.KAFKA.deadLetters(port, args[1]);
      System.out.printf(
          "%s %s %s %d%n",
          Path.of(KafkaProducer.class.getProtectionDomain().getCodeSource().getLocation().getPath())
              .getFileName(),
          worker[0].state().status(),
          letters.list().get(0).code(),
          letters.replay(letter -> true));
    }
  }
}
