package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.testing.LocalKafka;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

final class KafkaBroker implements Broker {
  private final LocalKafka server;
  private final int port;
  private Admin admin;

  KafkaBroker(Path folder) throws IOException {
    server = new LocalKafka(folder);
    port = server.port();
  }

  @Override
  public void start() {
    server.start();
    admin = Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + port));
  }

  @Override
  public void stop() {
    admin.close(Duration.ZERO);
    server.close();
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
    if (!admin.listTopics().names().get().contains(topic)) {
      admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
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
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                "127.0.0.1:" + port,
                "max.in.flight.requests.per.connection",
                1),
            new StringSerializer(),
            new StringSerializer())) {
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
      long total =
          reader.endOffsets(reader.assignment()).values().stream().mapToLong(end -> end).sum();
      while (records.size() < total) {
        reader.poll(Duration.ofMillis(100)).forEach(records::add);
      }
    }
    return records;
  }

  @Override
  public AutoCloseable refuse(String topic) throws Exception {
    admin
        .createTopics(
            List.of(new NewTopic(topic, 1, (short) 1).configs(Map.of("max.message.bytes", "1"))))
        .all()
        .get();
    return () ->
        admin
            .incrementalAlterConfigs(
                Map.of(
                    new ConfigResource(ConfigResource.Type.TOPIC, topic),
                    List.of(
                        new AlterConfigOp(
                            new ConfigEntry("max.message.bytes", ""),
                            AlterConfigOp.OpType.DELETE))))
            .all()
            .get();
  }
}
