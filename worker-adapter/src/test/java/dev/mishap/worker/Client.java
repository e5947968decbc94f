package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.rabbitmq.client.Delivery;
import dev.mishap.Mishap;
import dev.mishap.worker.jms.JmsWorker;
import dev.mishap.worker.kafka.KafkaWorker;
import dev.mishap.worker.rabbit.RabbitWorker;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.Message;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Makes each broker's worker, also in a process that has only the port. */
enum Client {
  ARTEMIS,
  CLASSIC,
  KAFKA,
  RABBIT;

  /** A worker's builder, for bodies that are text. */
  record Setup(Building worker, DeadLetterQueue<?> letters) {}

  interface Building {
    Worker build(MessageHandler<String> handler);
  }

  Worker worker(Mishap mishap, int port, String queue, MessageHandler<String> handler) {
    return setup(mishap, port, queue, null).worker().build(handler);
  }

  /** Takes null for the default destination. */
  Setup setup(Mishap mishap, int port, String queue, UnaryOperator<String> destination) {
    if (this == KAFKA) {
      var builder = KafkaWorker.builder(mishap, kafka(port, queue)).topics(queue);
      if (destination != null) {
        builder.deadLetterTo(destination);
      }
      return new Setup(
          handler ->
              builder.build(
                  new StringDeserializer(),
                  new StringDeserializer(),
                  record -> handler.handle(record.value())),
          builder.deadLetters());
    } else if (this == RABBIT) {
      var builder = RabbitWorker.builder(mishap, rabbit(port)).queue(queue);
      if (destination != null) {
        builder.deadLetterTo(destination);
      }
      return new Setup(
          handler -> builder.build(delivery -> handler.handle(text(delivery))),
          builder.deadLetters());
    }
    var builder = JmsWorker.builder(mishap, jms(port)).queue(queue);
    if (destination != null) {
      builder.deadLetterTo(destination);
    }
    return new Setup(
        handler -> builder.build(message -> handler.handle(text(message))), builder.deadLetters());
  }

  /** Returns the dead letters as release 0.1.0 offered them. */
  DeadLetters deadLetters(int port, String queue) {
    return switch (this) {
      case KAFKA -> KafkaWorker.deadLetters(kafka(port, queue), queue);
      case RABBIT -> RabbitWorker.deadLetters(rabbit(port), queue);
      case ARTEMIS, CLASSIC -> JmsWorker.deadLetters(jms(port), queue);
    };
  }

  static String text(Object message) throws Exception {
    if (message instanceof Message jms) {
      return JmsBroker.text(jms);
    }
    return new String(
        message instanceof Delivery delivery
            ? delivery.getBody()
            : (byte[]) ((ConsumerRecord<?, ?>) message).value(),
        UTF_8);
  }

  ConnectionFactory jms(int port) {
    return this == CLASSIC
        ? new org.apache.activemq.ActiveMQConnectionFactory("tcp://127.0.0.1:" + port)
        : new ActiveMQConnectionFactory(artemisUrl(port));
  }

  /**
   * The RabbitMQ client brings a newer Netty, which the native transports of Artemis do not fit.
   */
  static String artemisUrl(int port) {
    return "tcp://127.0.0.1:" + port + "?useEpoll=false&useKQueue=false";
  }

  static Map<String, Object> kafka(int port, String group) {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers", "127.0.0.1:" + port,
            "group.id", group,
            "session.timeout.ms", 3000,
            "heartbeat.interval.ms", 200,
            "fetch.max.wait.ms", 50));
  }

  static com.rabbitmq.client.ConnectionFactory rabbit(int port) {
    com.rabbitmq.client.ConnectionFactory factory = new com.rabbitmq.client.ConnectionFactory();
    factory.setHost("127.0.0.1");
    factory.setPort(port);
    return factory;
  }
}
