package com.example.bench;

import dev.mishap.Mishap;
import dev.mishap.testing.LocalKafka;
import dev.mishap.worker.kafka.KafkaWorker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.KafkaMessageListenerContainer;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.util.backoff.FixedBackOff;

/** Records a second, from the first call of the handler to its last. */
final class KafkaRows {
  private static final int PARTITIONS = 4;
  private static final int ATTEMPTS = 3;

  private final Map<String, Object> connection;
  private final Admin admin;
  private final Mishap mishap = Mishap.builder().set("mishap.retry.backoff", "0").build();

  private KafkaRows(Map<String, Object> connection, Admin admin) {
    this.connection = connection;
    this.admin = admin;
  }

  static void run() throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "kafka");
    try (LocalKafka broker = new LocalKafka(folder)) {
      broker.start();
      Map<String, Object> connection = Map.of("bootstrap.servers", "127.0.0.1:" + broker.port());
      try (Admin admin = Admin.create(connection)) {
        KafkaRows rows = new KafkaRows(connection, admin);
        Topic clean = rows.fill(new Topic("clean", 500_000, 0));
        Topic poisoned = rows.fill(new Topic("poisoned", 10_000, 100));
        new Comparison(
                "Kafka worker, against a loop that commits asynchronously",
                "/s",
                "at least 0.95x",
                5,
                11)
            .run(
                () -> rows.measure(clean, rows::worker),
                () -> rows.measure(clean, rows.bare(Duration.ZERO)));
        new Comparison("The same, against one that commits every 100 ms", "/s", "", 5, 11)
            .run(
                () -> rows.measure(clean, rows::worker),
                () -> rows.measure(clean, rows.bare(Duration.ofMillis(100))));
        new Comparison(
                "Kafka worker with 1% poison, against Spring Kafka without seeks",
                "/s", "at least 2x", 4, 7)
            .run(
                () -> rows.measure(poisoned, rows::worker),
                () ->
                    rows.measure(
                        poisoned,
                        (topic, config, work) -> rows.spring(topic, config, work, false)));
        new Comparison("The same, against Spring Kafka's default of seeking", "/s", "", 1, 5)
            .run(
                () -> rows.measure(poisoned, rows::worker),
                () ->
                    rows.measure(
                        poisoned, (topic, config, work) -> rows.spring(topic, config, work, true)));
      }
    }
    org.springframework.util.FileSystemUtils.deleteRecursively(folder);
  }

  private record Topic(String name, int records, int poison) {}

  /** The application's handler, which also times the run. */
  private static final class Work {
    final CountDownLatch done = new CountDownLatch(1);
    int callsLeft;
    long start;
    long end;

    void handle(String value) {
      start = start == 0 ? System.nanoTime() : start;
      if (--callsLeft == 0) {
        end = System.nanoTime();
        done.countDown();
      }
      if (value.startsWith("poison")) {
        throw new IllegalStateException("Cannot ship");
      }
    }
  }

  private interface Contender {
    void consume(String topic, Map<String, Object> config, Work work) throws Exception;
  }

  private Topic fill(Topic topic) throws Exception {
    admin
        .createTopics(
            List.of(
                new NewTopic(topic.name(), PARTITIONS, (short) 1),
                new NewTopic(topic.name() + "-dlt", PARTITIONS, (short) 1)))
        .all()
        .get();
    deadLetters(topic);
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(connection, new StringSerializer(), new StringSerializer())) {
      IntStream.range(0, topic.records())
          .forEach(
              i -> {
                Future<RecordMetadata> unused =
                    producer.send(
                        new ProducerRecord<>(
                            topic.name(),
                            "" + i,
                            (topic.poison() > 0 && i % (topic.records() / topic.poison()) == 0
                                    ? "poison"
                                    : "order ")
                                + "x".repeat(94)));
              });
    }
    return topic;
  }

  private double measure(Topic topic, Contender contender) throws Exception {
    Map<String, Object> config = new HashMap<>(connection);
    // Spring Kafka seeks after each failure, and would wait out the default 500 ms every time.
    config.putAll(
        Map.of(
            "group.id",
            UUID.randomUUID().toString(),
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            false,
            "fetch.max.wait.ms",
            10));
    Work work = new Work();
    work.callsLeft = topic.records() + topic.poison() * (ATTEMPTS - 1);
    long before = deadLetters(topic);
    contender.consume(topic.name(), config, work);
    if (deadLetters(topic) - before != topic.poison()) {
      throw new IllegalStateException("Expected " + topic.poison() + " dead letters");
    }
    return topic.records() * 1e9 / (work.end - work.start);
  }

  private long deadLetters(Topic topic) throws Exception {
    return admin
        .listOffsets(
            IntStream.range(0, PARTITIONS)
                .boxed()
                .collect(
                    Collectors.toMap(
                        i -> new TopicPartition(topic.name() + "-dlt", i),
                        i -> org.apache.kafka.clients.admin.OffsetSpec.latest())))
        .all()
        .get()
        .values()
        .stream()
        .mapToLong(info -> info.offset())
        .sum();
  }

  private void worker(String topic, Map<String, Object> config, Work work)
      throws InterruptedException {
    try (KafkaWorker worker =
        KafkaWorker.builder(mishap, config)
            .topics(topic)
            .build(
                new StringDeserializer(),
                new StringDeserializer(),
                record -> work.handle(record.value()))) {
      new Thread(worker).start();
      work.done.await();
    }
  }

  private Contender bare(Duration betweenCommits) {
    return (topic, config, work) -> {
      try (KafkaConsumer<String, String> consumer =
          new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
        consumer.subscribe(List.of(topic));
        long commitAt = System.nanoTime();
        while (work.done.getCount() > 0) {
          consumer.poll(Duration.ofMillis(100)).forEach(record -> work.handle(record.value()));
          if (System.nanoTime() - commitAt >= 0) {
            consumer.commitAsync();
            commitAt = System.nanoTime() + betweenCommits.toNanos();
          }
        }
      }
    };
  }

  private void spring(String topic, Map<String, Object> config, Work work, boolean seeks)
      throws InterruptedException {
    Map<String, Object> producer = new HashMap<>(connection);
    // It waits for each dead letter, which would linger for the default 5 ms.
    producer.put("linger.ms", 0);
    DefaultKafkaProducerFactory<String, String> producers =
        new DefaultKafkaProducerFactory<>(producer, new StringSerializer(), new StringSerializer());
    ContainerProperties properties = new ContainerProperties(topic);
    // Without seeks it polls once for each failure, which would wait 100 ms.
    properties.setPollTimeoutWhilePaused(Duration.ZERO);
    properties.setMessageListener(
        (MessageListener<String, String>) record -> work.handle(record.value()));
    KafkaMessageListenerContainer<String, String> container =
        new KafkaMessageListenerContainer<>(
            new DefaultKafkaConsumerFactory<>(
                config, new StringDeserializer(), new StringDeserializer()),
            properties);
    DefaultErrorHandler errors =
        new DefaultErrorHandler(
            new DeadLetterPublishingRecoverer(new KafkaTemplate<>(producers)),
            new FixedBackOff(0, ATTEMPTS - 1));
    errors.setSeekAfterError(seeks);
    container.setCommonErrorHandler(errors);
    container.start();
    work.done.await();
    container.stop();
    producers.destroy();
  }
}
