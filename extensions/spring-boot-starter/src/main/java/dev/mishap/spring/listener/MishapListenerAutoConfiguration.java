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
