package dev.mishap.spring.listener;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import dev.mishap.Mishap;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LocalKafka;
import dev.mishap.testing.LocalRabbit;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.jms.JmsWorker;
import dev.mishap.worker.kafka.KafkaWorker;
import dev.mishap.worker.rabbit.RabbitWorker;
import jakarta.jms.JMSContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;

/** The three brokers. A source's name says which has it, as in {@code run1-kafka.batch}. */
final class Brokers {
  private final int jmsPort = Fixtures.freePort();
  private final Mishap mishap = Mishap.create();
  private final com.rabbitmq.client.ConnectionFactory amqp =
      new com.rabbitmq.client.ConnectionFactory();
  private final ActiveMQConnectionFactory jms = new ActiveMQConnectionFactory(jmsUrl());
  private final EmbeddedActiveMQ artemis = new EmbeddedActiveMQ();
  private LocalRabbit rabbit;
  private LocalKafka kafka;
  private Admin admin;
  private KafkaProducer<String, String> producer;
  private Channel channel;

  void start(Path folder) throws Exception {
    rabbit =
        new LocalRabbit(Files.createDirectory(folder.resolve("rabbit")), "consumer_timeout = 8000");
    rabbit.start();
    kafka = new LocalKafka(folder.resolve("kafka"));
    kafka.start();
    admin = Admin.create(kafkaConfig());
    producer = new KafkaProducer<>(kafkaConfig(), new StringSerializer(), new StringSerializer());
    ConfigurationImpl configuration = new ConfigurationImpl();
    configuration
        .setSecurityEnabled(false)
        .setPersistenceEnabled(false)
        .addAcceptorConfiguration("tcp", jmsUrl())
        .setBrokerInstance(folder.toFile());
    artemis.setConfiguration(configuration).start();
    amqp.setHost("127.0.0.1");
    amqp.setPort(rabbit.port());
    await()
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptions()
        .until(() -> !rabbit.isAlive() || (channel = amqp.newConnection().createChannel()) != null);
    assertThat(rabbit.isAlive()).as(rabbit.output()).isTrue();
    channel.confirmSelect();
  }

  void stop() throws Exception {
    try {
      channel.getConnection().abort();
      producer.close(Duration.ZERO);
      admin.close(Duration.ZERO);
      jms.close();
      artemis.stop();
      kafka.close();
    } finally {
      rabbit.kill();
    }
  }

  /** Returns the settings by which an application finds them. */
  List<String> addresses() {
    return List.of(
        "spring.kafka.bootstrap-servers=127.0.0.1:" + kafka.port(),
        "spring.rabbitmq.host=127.0.0.1",
        "spring.rabbitmq.port=" + rabbit.port(),
        "spring.artemis.mode=native",
        "spring.artemis.embedded.enabled=false",
        "spring.artemis.broker-url=" + jmsUrl());
  }

  /** Makes the sources. Only a topic that has two consumers gets two partitions. */
  void create(List<String> sources) throws Exception {
    admin
        .createTopics(
            sources.stream()
                .filter(source -> source.contains("-kafka"))
                .map(topic -> new NewTopic(topic, partitions(topic), (short) 1))
                .toList())
        .all()
        .get();
    for (String source : sources) {
      if (source.contains("-rabbit")) {
        channel.queueDeclare(
            source,
            true,
            false,
            false,
            source.endsWith(".quorum")
                ? Map.of("x-queue-type", "quorum", "x-delivery-limit", 20)
                : Map.of());
      }
    }
  }

  /** Makes a source's dead-letter destination refuse every letter until it is deleted. */
  AutoCloseable refuseLetters(String source) throws Exception {
    String destination = source + "-dlt";
    if (source.contains("-kafka")) {
      NewTopic keysOnly =
          new NewTopic(destination, 1, (short) 1).configs(Map.of("cleanup.policy", "compact"));
      admin.createTopics(List.of(keysOnly)).all().get();
      return () -> admin.deleteTopics(List.of(destination)).all().get();
    }
    channel.queueDeclare(
        destination, true, false, false, Map.of("x-max-length", 0, "x-overflow", "reject-publish"));
    return () -> channel.queueDelete(destination);
  }

  void send(String source, List<String> bodies) throws Exception {
    if (source.contains("-kafka")) {
      for (int i = 0; i < bodies.size(); i++) {
        var unused =
            producer.send(
                new ProducerRecord<>(source, i % partitions(source), null, bodies.get(i)));
      }
      producer.flush();
    } else if (source.contains("-rabbit")) {
      AMQP.BasicProperties text =
          new AMQP.BasicProperties.Builder().contentType("text/plain").build();
      for (String body : bodies) {
        channel.basicPublish("", source, text, body.getBytes(UTF_8));
      }
      channel.waitForConfirmsOrDie();
    } else {
      try (JMSContext context = jms.createContext(JMSContext.SESSION_TRANSACTED)) {
        bodies.forEach(body -> context.createProducer().send(context.createQueue(source), body));
        context.commit();
      }
    }
  }

  /** Sends a record as a replay for a group would. */
  void sendReplay(String topic, String group, String body) throws Exception {
    ProducerRecord<String, String> record = new ProducerRecord<>(topic, 0, null, body);
    record.headers().add("mishap_replay", (topic + " -1 " + group).getBytes(UTF_8));
    producer.send(record).get();
  }

  /** Counts what is not acknowledged. On RabbitMQ that is exact only once nobody consumes. */
  long left(String source) throws Exception {
    if (source.contains("-rabbit")) {
      return channel.messageCount(source);
    } else if (source.contains("-jms")) {
      var queue = artemis.getActiveMQServer().locateQueue(source);
      return queue == null ? 0 : queue.getMessageCount();
    }
    var committed = admin.listConsumerGroupOffsets(source).partitionsToOffsetAndMetadata().get();
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    for (int i = 0; i < partitions(source); i++) {
      latest.put(new TopicPartition(source, i), OffsetSpec.latest());
    }
    long left = 0;
    for (var end : admin.listOffsets(latest).all().get().entrySet()) {
      var offset = committed.get(end.getKey());
      left += end.getValue().offset() - (offset == null ? 0 : offset.offset());
    }
    return left;
  }

  /** Returns how many partitions each member of a group has. */
  List<Integer> partitionsOfMembers(String group) throws InterruptedException {
    try {
      return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().stream()
          .map(member -> member.assignment().topicPartitions().size())
          .toList();
    } catch (ExecutionException noGroupYet) {
      return List.of();
    }
  }

  long consumers(String queue) throws Exception {
    return channel.consumerCount(queue);
  }

  /** Returns a source's dead letters as the workers' own tools see them. */
  DeadLetterQueue<?> letters(String source) {
    return source.contains("-kafka")
        ? KafkaWorker.builder(mishap, kafkaConfig()).topics(source).deadLetters()
        : source.contains("-rabbit")
            ? RabbitWorker.builder(mishap, amqp).queue(source).deadLetters()
            : JmsWorker.builder(mishap, jms).queue(source).deadLetters();
  }

  private static int partitions(String topic) {
    return topic.endsWith("-kafka") ? 2 : 1;
  }

  private Map<String, Object> kafkaConfig() {
    return Map.of("bootstrap.servers", "127.0.0.1:" + kafka.port());
  }

  private String jmsUrl() {
    return "tcp://127.0.0.1:" + jmsPort + "?useEpoll=false&useKQueue=false";
  }
}
