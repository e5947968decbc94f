package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.testing.Fixtures;
import dev.mishap.worker.kafka.KafkaWorker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;

/** Where Kafka's dead letters meet its limits, its groups and its compaction. */
class KafkaLettersTest extends BrokerFixture<KafkaBroker> {
  private static final Map<String, String> COMPACTED = Map.of("cleanup.policy", "compact");
  private static final int LIMIT = 100_000;
  private static final Map<String, String> LIMITED = Map.of("max.message.bytes", "" + LIMIT);

  @Override
  KafkaBroker create(Path folder) {
    return new KafkaBroker(
        folder,
        Fixtures.freePort(),
        """
        authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
        allow.everyone.if.no.acl.found=true
        """);
  }

  private KafkaWorker.Builder builder(String group) {
    return KafkaWorker.builder(quick().build(), Client.kafka(broker.port(), group)).topics(queue);
  }

  private Worker startIn(String group, MessageHandler<ConsumerRecord<String, String>> handler) {
    return start(builder(group).build(new StringDeserializer(), new StringDeserializer(), handler));
  }

  private void put(String key, String value) throws Exception {
    broker.produce(List.of(new ProducerRecord<>(queue, key, value)));
  }

  private List<String> values() {
    return broker.read(queue).stream().map(ConsumerRecord::value).toList();
  }

  private void deny(String topic, AclOperation operation) throws Exception {
    ResourcePattern pattern = new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL);
    broker
        .admin()
        .createAcls(
            List.of(
                new AclBinding(
                    pattern,
                    new AccessControlEntry(
                        "User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW)),
                new AclBinding(
                    pattern,
                    new AccessControlEntry("User:*", "*", operation, AclPermissionType.DENY))))
        .all()
        .get();
    eventually(
        () ->
            assertThat(
                    broker
                        .admin()
                        .describeAcls(org.apache.kafka.common.acl.AclBindingFilter.ANY)
                        .values()
                        .get())
                .filteredOn(binding -> binding.pattern().equals(pattern))
                .hasSize(2));
  }

  /** Returns bytes that no codec can shrink. */
  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  @Test
  void recordAtTheSizeLimitIsDeadLetteredWholeToATopicWithTheSameLimit() throws Exception {
    broker.create(queue, 1, LIMITED);
    broker.create(queue + "-dlt", 1, LIMITED);
    // A batch of one such record takes 72 bytes more.
    byte[] value = noise(LIMIT - 72);
    try (var producer =
        new org.apache.kafka.clients.producer.KafkaProducer<>(
            Map.<String, Object>of("bootstrap.servers", "127.0.0.1:" + broker.port()),
            new org.apache.kafka.common.serialization.ByteArraySerializer(),
            new org.apache.kafka.common.serialization.ByteArraySerializer())) {
      assertThatThrownBy(() -> producer.send(new ProducerRecord<>(queue, noise(LIMIT - 71))).get())
          .hasMessageContaining("RecordTooLarge");
      producer.send(new ProducerRecord<>(queue, value)).get();
    }
    start(quick(), body -> rejectBad("bad"));
    letters(1);
    assertThat(deadLetters().letters().get(0).payload()).isEqualTo(value);
    assertLeftAfterClose(0);
    assertThat(log.text()).contains("with only 0 of Mishap's 13 headers");
    assertThat(deadLetters().replay(letter -> true)).isOne();
  }

  @Test
  void recordThatFitsOnlyCompressedKeepsAllHeadersWhateverTheClientsOwnLimit() throws Exception {
    broker.create(queue, 1, LIMITED);
    broker.create(queue + "-dlt", 1, LIMITED);
    String value =
        new Random(1)
            .ints(LIMIT / 4, 0, 9)
            .mapToObj(n -> "order line " + n)
            .collect(Collectors.joining());
    broker.produce(Map.of("compression.type", "zstd"), List.of(new ProducerRecord<>(queue, value)));
    Map<String, Object> config = Client.kafka(broker.port(), queue);
    config.put("max.request.size", 1000);
    start(
        KafkaWorker.builder(quick().build(), config)
            .topics(queue)
            .build(new StringDeserializer(), new StringDeserializer(), record -> rejectBad("bad")));
    assertThat(letters(1).get(0).headers()).containsKey("mishap_trace");
    assertThat(log.events()).hasSize(1);
  }

  @Test
  void letterThatCanNeverBeSentStopsTheWorkerWithTheCure() throws Exception {
    broker.create(queue, 1);
    put(null, "bad");
    broker.create(queue + "-small", 1, Map.of("max.message.bytes", "1"));
    broker.create(queue + "-compacted", 1, COMPACTED);
    broker.create(queue + "-forbidden", 1);
    deny(queue + "-forbidden", AclOperation.WRITE);
    Map.of(
            "-small",
            "max.message.bytes",
            "-compacted",
            "cleanup.policy",
            "-forbidden",
            "allow this user")
        .forEach(
            (suffix, cure) -> {
              Worker worker =
                  start(
                      setup(quick(), source -> source + suffix)
                          .worker()
                          .build(BrokerFixture::rejectBad));
              assertThat(stopReason(worker))
                  .startsWith("cannot send a dead letter to " + queue + suffix)
                  .contains(cure);
              assertLeftAfterClose(1);
            });
  }

  @Test
  void topicWithTheLongestNameHasDeadLetters() throws Exception {
    queue += "x".repeat(249 - queue.length());
    broker.send(queue, "bad");
    Worker worker = start(quick(), BrokerFixture::rejectBad);
    eventually(() -> assertThat(deadLetters().list()).hasSize(1));
    worker.close();
    assertThat(broker.client().deadLetters(broker.port(), queue).replay(letter -> true)).isOne();
    assertThat(deadLetters().list()).isEmpty();
  }

  @Test
  void workerThatReadsItsDefaultDestinationIsRefused() {
    assertThatThrownBy(
            () ->
                builder(queue)
                    .topics(queue, queue + "-dlt")
                    .build(new StringDeserializer(), new StringDeserializer(), record -> {}))
        .hasMessageContaining("which this worker reads");
  }

  @Test
  void replayReachesOnlyTheGroupThatFailedInTheSamePartition() throws Exception {
    broker.create(queue, 5);
    broker.produce(List.of(new ProducerRecord<>(queue, 3, 1_900_000_000L * 900, "key", "order")));
    List<String> other = new CopyOnWriteArrayList<>();
    startIn(queue + "-other", record -> other.add(record.value()));
    startIn(
        queue,
        record -> {
          seen.add(
              record.partition() + " " + record.value() + " " + record.headers().toArray().length);
          rejectBad(seen.size() == 1 ? "bad" : "good");
        });
    letters(1);
    assertThat(deadLetters().letters().get(0).origin())
        .isEqualTo(
            Map.of(
                "topic",
                queue,
                "group",
                queue,
                "partition",
                "3",
                "offset",
                "0",
                "timestamp",
                "1710000000000"));
    assertThat(
            builder(queue + "-other").deadLetters().replayInto(record -> {}, letter -> true).left())
        .singleElement()
        .satisfies(left -> assertThat(left.reason()).startsWith("it failed in the group " + queue));
    assertThat(builder(queue + "-other").deadLetters().discard(letter -> true)).isZero();
    assertThat(deadLetters().replay(letter -> true)).isOne();
    broker.produce(List.of(new ProducerRecord<>(queue, 3, "key", "next")));
    eventually(() -> assertThat(seen).containsExactly("3 order 0", "3 order 0", "3 next 0"));
    eventually(() -> assertThat(other).containsExactly("order", "next"));
  }

  @Test
  void replayHeaderThatWasCopiedToAnotherTopicHidesNothing() throws Exception {
    broker.send(queue, List.of("forwarded"), Map.of("mishap_replay", "upstream -1 billing"));
    start(quick(), body -> {});
    eventually(() -> assertThat(seen).containsExactly("forwarded"));
  }

  @Test
  void replayOntoACompactedTopicLeavesLettersWhoseKeyHasMovedOn() throws Exception {
    broker.create(queue, 1, COMPACTED);
    put("changed", "bad1");
    put("deleted", "bad2");
    put("current", "bad3");
    Worker worker = start(quick(), BrokerFixture::rejectBad);
    letters(3);
    worker.close();
    put("changed", "newer");
    put("deleted", null);
    Replay replay = deadLetters().resend(letter -> true);
    assertThat(replay.replayed()).isOne();
    assertThat(replay.left())
        .extracting(Replay.Left::reason)
        .containsExactly(
            queue + " is compacted, and its key has a newer value at offset 3 of partition 0",
            queue + " is compacted, and its key has a newer value at offset 4 of partition 0");
    assertThat(values()).containsExactly("bad1", "bad2", "bad3", "newer", null, "bad3");
    assertThat(log.text()).contains(replay.left().get(0).reason());
    assertThat(deadLetters().replayInto(record -> {}, letter -> true).replayed()).isZero();
    assertThat(deadLetters().list()).extracting(DeadLetter::code).containsExactly("BAD1", "BAD2");
  }

  @Test
  void letterOfTheFirstReleaseDoesNotOverwriteANewerValueEither() throws Exception {
    broker.create(queue, 2, COMPACTED);
    ReleasedLetter.store(broker, queue);
    put(ReleasedLetter.BODY, "newer");
    assertThat(deadLetters().replay(letter -> true)).isZero();
    put(ReleasedLetter.BODY, ReleasedLetter.BODY);
    assertThat(deadLetters().replay(letter -> true)).isOne();
  }

  @Test
  void crashMarkerAndReplayOfTheSecondReleaseStillCount() throws Exception {
    broker.send(queue, "killer");
    broker.send(queue, List.of("theirs"), Map.of("mishap_replay", queue + " -1 billing"));
    broker.send(queue, List.of("ours"), Map.of("mishap_replay", queue + " -1 " + queue));
    var marked = new OffsetAndMetadata(0, ReleasedLetter.KAFKA_CRASH_MARKER);
    eventually(
        () ->
            broker
                .admin()
                .alterConsumerGroupOffsets(queue, Map.of(new TopicPartition(queue, 0), marked))
                .all()
                .get());

    start(quick(), body -> {});

    assertThat(letters(1).get(0).headers()).containsEntry("mishap_code", "MISHAP.CRASH_LOOP");
    eventually(() -> assertThat(seen).containsExactly("ours"));
  }

  /** Returns a producer that has written a value in a transaction, which is still open. */
  private KafkaProducer<String, String> putInTransaction(String key, String value)
      throws Exception {
    var producer = broker.producer(Map.of("transactional.id", queue + key + value));
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(queue, key, value)).get();
    return producer;
  }

  /** The broker ends a transaction in its topics a moment after it has answered the producer. */
  private void awaitEndOfTransactions() {
    TopicPartition only = new TopicPartition(queue, 0);
    eventually(
        () ->
            assertThat(
                    broker
                        .admin()
                        .describeProducers(List.of(only))
                        .partitionResult(only)
                        .get()
                        .activeProducers())
                .allMatch(producer -> producer.currentTransactionStartOffset().isEmpty()));
  }

  @Test
  void valueOfATransactionIsNewerOnlyUntilThatIsAborted() throws Exception {
    broker.create(queue, 1, COMPACTED);
    put("aborted", "bad1");
    put("committed", "bad2");
    put("untouched", "bad3");
    Worker worker = start(quick(), BrokerFixture::rejectBad);
    letters(3);
    worker.close();

    try (var aborting = putInTransaction("aborted", "never");
        var committing = putInTransaction("committed", "newer")) {
      committing.commitTransaction();
      Replay whileOpen = deadLetters().resend(letter -> true);
      assertThat(whileOpen.replayed()).isOne();
      assertThat(whileOpen.left())
          .hasSize(2)
          .allMatch(left -> left.reason().endsWith("unless an open transaction aborts it"));
      aborting.abortTransaction();
    }
    awaitEndOfTransactions();

    Replay replay = deadLetters().resend(letter -> true);
    assertThat(replay.left())
        .extracting(Replay.Left::reason)
        .containsExactly(
            queue + " is compacted, and its key has a newer value at offset 4 of partition 0");
    assertThat(values()).containsExactly("bad1", "bad2", "bad3", "never", "newer", "bad3", "bad1");
  }

  @Test
  void letterWhoseOwnRecordWasAbortedDoesNotOverwriteTheCommittedValue() throws Exception {
    broker.create(queue, 1, COMPACTED);
    put("key", "good");
    try (var aborting = putInTransaction("key", "bad")) {
      aborting.abortTransaction();
    }
    awaitEndOfTransactions();
    start(quick(), BrokerFixture::rejectBad);
    letters(1);

    assertThat(deadLetters().resend(letter -> true).left())
        .extracting(Replay.Left::reason)
        .containsExactly(
            queue + " is compacted, and the transaction that wrote its record was aborted");
  }

  @Test
  void abortedValueThatSlipsInBeforeTheReplayIsNotWrittenAgain() throws Exception {
    replayAfter(
        () -> {
          try (var aborting = putInTransaction("key", "never")) {
            aborting.abortTransaction();
          }
          return null;
        });

    assertThat(values()).containsExactly("bad", "never", "bad");
  }

  @Test
  void userWhoMayNotAskAboutCompactionIsToldSo() throws Exception {
    broker.create(queue, 1);
    put("key", "bad");
    put("key", "newer");
    start(quick(), BrokerFixture::rejectBad);
    letters(1);
    deny(queue, AclOperation.DESCRIBE_CONFIGS);
    assertThat(deadLetters().resend(letter -> true).left().get(0).reason())
        .contains("may be compacted", "DescribeConfigs");
  }

  @Test
  void groupThatNeverSawTheOriginalOnACompactedTopicGetsTheReplay() throws Exception {
    broker.create(queue, 1, Map.of("cleanup.policy", "compact,delete"));
    put("key", "bad");
    List<String> prompt = new CopyOnWriteArrayList<>();
    startIn(queue + "-prompt", record -> prompt.add(record.value()));
    Worker failing = start(quick(), BrokerFixture::rejectBad);
    letters(1);
    failing.close();
    assertThat(deadLetters().replay(letter -> true)).isOne();
    put("other", "next");
    eventually(() -> assertThat(prompt).containsExactly("bad", "next"));
    // As compaction will.
    broker
        .admin()
        .deleteRecords(Map.of(new TopicPartition(queue, 0), RecordsToDelete.beforeOffset(1)))
        .all()
        .get();
    startIn(queue + "-late", record -> handled.add(record.value()));
    eventually(() -> assertThat(handled).containsExactly("bad", "next"));
  }

  @Test
  void valueThatSlipsInBetweenTheCheckAndTheReplayEndsUpTheNewest() throws Exception {
    replayAfter(
        () -> {
          put("key", "newer");
          return null;
        });

    assertThat(values()).containsExactly("bad", "newer", "bad", "newer");
  }

  /** Replays a letter of the key "key", with this done between the check and the sending. */
  private void replayAfter(Callable<?> slip) throws Exception {
    broker.create(queue, 1, COMPACTED);
    put("key", "bad");
    Worker worker = start(quick(), BrokerFixture::rejectBad);
    letters(1);
    worker.close();
    Map<String, Object> config = Client.kafka(broker.port(), queue);
    config.put("metric.reporters", OnFirstProducer.class.getName());
    config.put("on.first.producer", new FutureTask<>(slip));

    assertThat(KafkaWorker.deadLetters(config, queue).replay(letter -> true)).isOne();
  }

  /** A replay makes its producer after it has checked, and just before it sends. */
  public static final class OnFirstProducer extends org.apache.kafka.common.metrics.JmxReporter {
    @Override
    public void configure(Map<String, ?> config) {
      if (config.containsKey("acks")) {
        ((Runnable) config.get("on.first.producer")).run();
      }
    }
  }
}
