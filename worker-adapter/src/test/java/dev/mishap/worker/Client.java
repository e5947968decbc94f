package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.worker.jms.JmsWorker;
import dev.mishap.worker.kafka.KafkaWorker;
import dev.mishap.worker.rabbit.RabbitWorker;
import java.util.HashMap;
import java.util.Map;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Makes each broker's worker, also in a process that has only the port. */
enum Client {
  JMS {
    @Override
    Worker worker(Mishap mishap, int port, String queue, MessageHandler<String> handler) {
      return JmsWorker.builder(mishap, jms(port))
          .queue(queue)
          .build(
              message -> {
                byte[] body = new byte[(int) ((jakarta.jms.BytesMessage) message).getBodyLength()];
                ((jakarta.jms.BytesMessage) message).readBytes(body);
                handler.handle(new String(body, UTF_8));
              });
    }

    @Override
    DeadLetters deadLetters(int port, String queue) {
      return JmsWorker.deadLetters(jms(port), queue);
    }
  },
  KAFKA {
    @Override
    Worker worker(Mishap mishap, int port, String queue, MessageHandler<String> handler) {
      return KafkaWorker.builder(mishap, kafka(port, queue))
          .topics(queue)
          .build(
              new StringDeserializer(),
              new StringDeserializer(),
              record -> handler.handle(record.value()));
    }

    @Override
    DeadLetters deadLetters(int port, String queue) {
      return KafkaWorker.deadLetters(kafka(port, queue), queue);
    }
  },
  RABBIT {
    @Override
    Worker worker(Mishap mishap, int port, String queue, MessageHandler<String> handler) {
      return RabbitWorker.builder(mishap, rabbit(port))
          .queue(queue)
          .build(delivery -> handler.handle(new String(delivery.getBody(), UTF_8)));
    }

    @Override
    DeadLetters deadLetters(int port, String queue) {
      return RabbitWorker.deadLetters(rabbit(port), queue);
    }
  };

  abstract Worker worker(Mishap mishap, int port, String queue, MessageHandler<String> handler);

  abstract DeadLetters deadLetters(int port, String queue);

  /**
   * The RabbitMQ client brings a newer Netty, which the native transports of Artemis do not fit.
   */
  static ActiveMQConnectionFactory jms(int port) {
    return new ActiveMQConnectionFactory(
        "tcp://127.0.0.1:" + port + "?useEpoll=false&useKQueue=false&consumerWindowSize=16384");
  }

  static Map<String, Object> kafka(int port, String group) {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            "127.0.0.1:" + port,
            "group.id",
            group,
            "session.timeout.ms",
            3000,
            "heartbeat.interval.ms",
            200,
            "fetch.max.wait.ms",
            50));
  }

  static com.rabbitmq.client.ConnectionFactory rabbit(int port) {
    com.rabbitmq.client.ConnectionFactory factory = new com.rabbitmq.client.ConnectionFactory();
    factory.setHost("127.0.0.1");
    factory.setPort(port);
    return factory;
  }
}
