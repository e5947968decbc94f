package dev.mishap.spring.listener;

import dev.mishap.Mishap;
import dev.mishap.spring.internal.jms.JmsSetup;
import dev.mishap.spring.internal.kafka.KafkaSetup;
import dev.mishap.spring.internal.rabbit.RabbitSetup;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/**
 * Makes the failures of {@code @KafkaListener}, {@code @RabbitListener} and {@code @JmsListener}
 * methods incidents of the {@link Mishap} bean. With {@code mishap.spring.listeners=true} its rules
 * also decide what becomes of the messages. Spring Boot loads this class; it is public so that an
 * application can exclude it.
 *
 * <p>Rules do not decide for a listener that has an error handler or a retry advice, or that
 * returns a future or a {@code Mono}. Nor do they in these cases, each of which gets a warning at
 * start-up:
 *
 * <ul>
 *   <li>On Kafka, it uses {@code @RetryableTopic}, an {@code AfterRollbackProcessor} or
 *       asynchronous acknowledgements, or takes batches in a transaction with {@code
 *       interceptBeforeTx} off.
 *   <li>On RabbitMQ, it uses {@code returnExceptions}, rollback rules, the acknowledge mode {@code
 *       NONE}, a routing connection factory or an address resolver. Or its transaction spans
 *       several messages, or is combined with manual acknowledgements.
 *   <li>On JMS, it reads a topic or a name with a wildcard, or its container does not acknowledge
 *       for it.
 *   <li>On RabbitMQ or JMS, it has a JTA or chained transaction manager, or reads its own
 *       dead-letter queue.
 * </ul>
 *
 * <p>Where rules decide on Kafka, a record is fetched again for each attempt, which can add {@code
 * fetch.max.wait.ms} to the wait. A batch's earlier records are passed again if a {@code
 * BatchListenerFailedException} has left a transaction, or has no stack trace to tell by. A
 * listener that reads its own dead-letter topic stops when it has its first letter to send. Every
 * listener skips a record that was replayed for another group.
 *
 * <p>Where rules decide on RabbitMQ:
 *
 * <ul>
 *   <li>While the messages of a failed batch are tried one at a time, {@code
 *       AmqpRejectAndDontRequeueException} and its like count as ordinary failures, because the
 *       container would apply them to the whole batch.
 *   <li>With manual acknowledgements, Mishap acknowledges a message that it has discarded or
 *       dead-lettered. One that the listener acknowledged or rejected before it threw is not tried
 *       again.
 *   <li>The messages that a batching template packed into one delivery can only be acknowledged
 *       together, so with manual acknowledgements or a transaction they are left to Spring.
 *   <li>A dead letter is sent over a connection of its own, and holds the message as the listener
 *       got it: after any post-processor, and with Spring's defaults for a missing content type or
 *       priority.
 * </ul>
 *
 * <p>Two failures on Kafka are no incidents. One is that of a future which fails after the listener
 * has returned, in a container with the application's own error handler. The other is a
 * deserializer's, where rules do not decide and the container has such a handler or a transaction
 * manager, unless {@code ErrorHandlingDeserializer} is used.
 */
@AutoConfiguration
@ConditionalOnProperty(name = "mishap.enabled", matchIfMissing = true)
public final class MishapListenerAutoConfiguration {
  MishapListenerAutoConfiguration() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.kafka.config.KafkaListenerEndpointRegistry")
  static class Kafka {
    @Bean
    KafkaSetup mishapKafkaListeners(ListableBeanFactory beans, Environment environment) {
      return new KafkaSetup(beans, environment);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = "org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry")
  static class Rabbit {
    @Bean
    RabbitSetup mishapRabbitListeners(ListableBeanFactory beans, Environment environment) {
      return new RabbitSetup(beans, environment);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = {"org.springframework.jms.config.JmsListenerEndpointRegistry", "jakarta.jms.Message"})
  static class Jms {
    @Bean
    JmsSetup mishapJmsListeners(ListableBeanFactory beans, Environment environment) {
      return new JmsSetup(beans, environment);
    }
  }
}
