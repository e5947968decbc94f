package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.testing.LocalKafka;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

final class KafkaBroker implements Broker {
  private final Path folder;
  private final int port;
  private final String settings;
  private final Admin admin;
  private LocalKafka server;

  KafkaBroker(Path folder, int port, String settings) {
    this.folder = folder;
    this.port = port;
    this.settings = settings;
    this.admin = Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + port));
  }

  @Override
  public void start() throws IOException {
    server = new LocalKafka(folder, port, settings);
    server.start();
  }

  @Override
  public void stop() {
    if (server != null) {
      server.close();
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    stop();
  }

  Admin admin() {
    return admin;
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public Client client() {
    return Client.KAFKA;
  }

  void create(String topic, int partitions) throws Exception {
    create(topic, partitions, Map.of());
  }

  void create(String topic, int partitions, Map<String, String> config) throws Exception {
    if (!admin.listTopics().names().get().contains(topic)) {
      admin
          .createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(config)))
          .all()
          .get();
    }
  }

  @Override
  public void send(String topic, List<String> bodies, Map<String, String> headers)
      throws Exception {
    create(topic, bodies.size() > 1000 ? 4 : 1);
    produce(
        bodies.stream()
            .map(
                body -> {
                  ProducerRecord<String, String> record = new ProducerRecord<>(topic, body, body);
                  headers.forEach(
                      (name, value) -> record.headers().add(name, value.getBytes(UTF_8)));
                  return record;
                })
            .toList());
  }

  /**
   * One request at a time, as a topic that is moments old may refuse the first and take the second.
   */
  void produce(List<ProducerRecord<String, String>> records) throws Exception {
    produce(Map.of("max.in.flight.requests.per.connection", 1), records);
  }

  KafkaProducer<String, String> producer(Map<String, Object> more) {
    Map<String, Object> config = new HashMap<>(more);
    config.put("bootstrap.servers", "127.0.0.1:" + port);
    return new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
  }

  void produce(Map<String, Object> config, List<ProducerRecord<String, String>> records)
      throws Exception {
    try (KafkaProducer<String, String> producer = producer(config)) {
      for (Future<RecordMetadata> sent : records.stream().map(producer::send).toList()) {
        sent.get();
      }
    }
  }

  @Override
  public long unacknowledged(String topic) throws Exception {
    return read(topic).size()
        - admin
            .listConsumerGroupOffsets(topic)
            .partitionsToOffsetAndMetadata()
            .get()
            .values()
            .stream()
            .mapToLong(OffsetAndMetadata::offset)
            .sum();
  }

  @Override
  public List<Stored> peek(String topic) {
    return read(topic).stream()
        .map(
            record ->
                new Stored(
                    record.value(),
                    Arrays.stream(record.headers().toArray())
                        .collect(
                            Collectors.toMap(
                                Header::key, header -> new String(header.value(), UTF_8)))))
        .toList();
  }

  List<ConsumerRecord<String, String>> read(String topic) {
    List<ConsumerRecord<String, String>> records = new ArrayList<>();
    try (KafkaConsumer<String, String> reader =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                "127.0.0.1:" + port,
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                10),
            new StringDeserializer(),
            new StringDeserializer())) {
      reader.assign(
          reader.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
      Map<TopicPartition, Long> ends = reader.endOffsets(reader.assignment());
      while (ends.keySet().stream().anyMatch(key -> reader.position(key) < ends.get(key))) {
        reader.poll(Duration.ofMillis(100)).forEach(records::add);
      }
    }
    return records;
  }

  /**
   * Kafka does not create a topic whose name differs from another's only by dots and underscores.
   */
  @Override
  public AutoCloseable refuse(String topic) throws Exception {
    String rival = topic.replace('_', '.');
    create(rival, 1);
    return () -> admin.deleteTopics(List.of(rival)).all().get();
  }
}
