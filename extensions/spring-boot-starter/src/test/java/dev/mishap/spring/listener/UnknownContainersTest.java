package dev.mishap.spring.listener;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.amqp.core.MessageListener;
import org.springframework.amqp.rabbit.annotation.EnableRabbit;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.listener.ObservableListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.jms.annotation.EnableJms;
import org.springframework.jms.annotation.JmsListenerConfigurer;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.config.JmsListenerEndpointRegistrar;
import org.springframework.jms.config.SimpleJmsListenerEndpoint;
import org.springframework.jms.connection.UserCredentialsConnectionFactoryAdapter;
import org.springframework.kafka.annotation.EnableKafka;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ShareKafkaListenerContainerFactory;
import org.springframework.kafka.core.DefaultShareConsumerFactory;

/** None of these containers is started, so they need no broker. */
class UnknownContainersTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final ApplicationContextRunner application =
      new ApplicationContextRunner()
          .withBean(Mishap.class, Mishap::create)
          .withConfiguration(AutoConfigurations.of(MishapListenerAutoConfiguration.class));

  @EnableKafka
  static class ShareGroup {
    @Bean
    static ShareKafkaListenerContainerFactory<String, String> kafkaListenerContainerFactory() {
      return new ShareKafkaListenerContainerFactory<>(new DefaultShareConsumerFactory<>(Map.of()));
    }

    @KafkaListener(
        topics = {"orders", "returns"},
        groupId = "shop",
        autoStartup = "false")
    void ship(String order) {}
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void listenerOfAShareGroupIsNamedInAWarning(boolean rules) {
    application
        .withUserConfiguration(ShareGroup.class)
        .withPropertyValues("mishap.spring.listeners=" + rules)
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log.text())
        .startsWith("WARN The failures of the listener on orders, returns will not be incidents")
        .contains("ShareKafkaMessageListenerContainer")
        .hasLineCount(1);
    assertThat(log.text().contains("mishap.spring.listeners does not apply")).isEqualTo(rules);
  }

  /**
   * Stands for the containers of streams and AMQP 1.0, which are in other artifacts. That of AMQP
   * 1.0 has no getter for its queues.
   */
  static final class OtherRabbitContainer extends ObservableListenerContainer {
    @Override
    public void setQueueNames(String... names) {}

    @Override
    public void setupMessageListener(MessageListener listener) {}

    @Override
    public Object getMessageListener() {
      return this;
    }

    @Override
    public void setAutoStartup(boolean autoStartup) {}

    @Override
    public void afterPropertiesSet() {}

    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public boolean isRunning() {
      return false;
    }
  }

  @EnableRabbit
  static class OtherRabbit {
    @Bean
    static RabbitListenerContainerFactory<OtherRabbitContainer> rabbitListenerContainerFactory() {
      return endpoint -> {
        OtherRabbitContainer container = new OtherRabbitContainer();
        container.setListenerId(endpoint.getId());
        endpoint.setupListenerContainer(container);
        return container;
      };
    }

    @RabbitListener(id = "shipping", queues = "orders")
    void ship(String order) {}
  }

  @Test
  void listenerInAnotherKindOfRabbitContainerIsNamedInAWarning() {
    application
        .withUserConfiguration(OtherRabbit.class)
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log.only().getFormattedMessage())
        .contains("the listener shipping will not be incidents", "OtherRabbitContainer");
  }

  @EnableJms
  static class PlainJms implements JmsListenerConfigurer {
    @Override
    public void configureJmsListeners(JmsListenerEndpointRegistrar registrar) {
      SimpleJmsListenerEndpoint endpoint = new SimpleJmsListenerEndpoint();
      endpoint.setId("shipping");
      endpoint.setDestination("orders");
      endpoint.setMessageListener(message -> {});
      DefaultJmsListenerContainerFactory factory = new DefaultJmsListenerContainerFactory();
      factory.setConnectionFactory(new UserCredentialsConnectionFactoryAdapter());
      factory.setAutoStartup(false);
      registrar.registerEndpoint(endpoint, factory);
    }
  }

  @Test
  void plainJmsListenerIsNamedInAWarning() {
    application
        .withUserConfiguration(PlainJms.class)
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log.only().getFormattedMessage())
        .contains("the listener on orders will not be incidents");
  }
}
