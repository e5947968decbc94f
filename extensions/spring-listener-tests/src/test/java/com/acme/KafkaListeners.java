package com.acme;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.apache.kafka.common.serialization.Deserializer;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.RetryableTopic;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.ContainerProperties.AckMode;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.KafkaListenerErrorHandler;
import org.springframework.kafka.support.Acknowledgment;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.kafka.transaction.KafkaTransactionManager;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.backoff.FixedBackOff;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.kafka.annotation.KafkaListener")
class KafkaListeners {
  private final Orders orders;

  KafkaListeners(Orders orders) {
    this.orders = orders;
  }

  /** Makes a value differ from its bytes, which a dead letter must have. */
  public static final class Stripping implements Deserializer<String> {
    @Override
    public String deserialize(String topic, byte[] data) {
      String text = new String(data, UTF_8).strip();
      if (text.equals("garbled")) {
        throw new IllegalArgumentException("Not an order");
      }
      return text;
    }
  }

  @KafkaListener(topics = "${run}-kafka", groupId = "${run}-kafka", concurrency = "2")
  void record(String body) throws Exception {
    orders.ship("kafka", body);
  }

  @KafkaListener(topics = "${run}-kafka.batch", groupId = "${run}-kafka.batch", batch = "true")
  void batch(List<String> bodies) {
    shipOrBlame("kafka.batch", bodies);
  }

  private void shipOrBlame(String listener, List<String> bodies) {
    for (int i = 0; i < bodies.size(); i++) {
      try {
        orders.ship(listener, bodies.get(i));
      } catch (Exception e) {
        throw new BatchListenerFailedException("One failed", e, i);
      }
    }
  }

  @KafkaListener(topics = "${run}-kafka.blaming", groupId = "${run}-kafka.blaming", batch = "true")
  void blameWithinOwnTransaction(List<String> bodies) {
    new TransactionTemplate(new Ledger())
        .executeWithoutResult(
            status -> {
              bodies.forEach(body -> Ledger.write("kafka.blaming", body));
              shipOrBlame("kafka.blaming", bodies);
            });
  }

  @KafkaListener(topics = "${run}-kafka.whole", groupId = "${run}-kafka.whole", batch = "true")
  void wholeBatch(List<String> bodies) throws Exception {
    for (String body : bodies) {
      orders.ship("kafka.whole", body);
    }
  }

  @KafkaListener(
      topics = "${run}-kafka.factory",
      groupId = "${run}-kafka.factory",
      containerFactory = "manualKafka",
      properties = {
        "value.deserializer=org.springframework.kafka.support.serializer.ErrorHandlingDeserializer",
        "spring.deserializer.value.delegate.class=com.acme.KafkaListeners$Stripping"
      })
  void ownFactory(
      String body,
      Acknowledgment acknowledgment,
      @Header(KafkaHeaders.DELIVERY_ATTEMPT) int attempt)
      throws Exception {
    System.out.println("ATTEMPT " + attempt + " at " + body);
    orders.ship("kafka.factory", body);
    acknowledgment.acknowledge();
  }

  @KafkaListener(
      topics = "${run}-kafka.own",
      groupId = "${run}-kafka.own",
      containerFactory = "handlingKafka")
  void ownHandler(String body) throws Exception {
    orders.ship("kafka.own", body);
  }

  @KafkaListener(topics = "${run}-kafka.stuck", groupId = "${run}-kafka.stuck")
  void stuck(String body) throws Exception {
    orders.ship("kafka.stuck", body);
  }

  @RetryableTopic(attempts = "2", dltTopicSuffix = "-parked", replicationFactor = "1")
  @KafkaListener(topics = "${run}-kafka.retry", groupId = "${run}-kafka.retry")
  void retryTopic(String body) throws Exception {
    orders.ship("kafka.retry", body);
  }

  @KafkaListener(
      topics = "${run}-kafka.recovering",
      groupId = "${run}-kafka.recovering",
      errorHandler = "recovering")
  void annotatedHandler(String body) throws Exception {
    orders.ship("kafka.recovering", body);
  }

  @Bean
  static KafkaListenerErrorHandler recovering() {
    return (message, thrown) -> {
      System.out.println("OWN kafka.recovering " + message.getPayload());
      return null;
    };
  }

  @KafkaListener(
      topics = "${run}-kafka.tx",
      groupId = "${run}-kafka.tx",
      containerFactory = "transactionalKafka")
  void inTransaction(String body) throws Exception {
    Ledger.write("kafka.tx", body);
    orders.ship("kafka.tx", body);
  }

  @KafkaListener(
      topics = "${run}-kafka.txbatch",
      groupId = "${run}-kafka.txbatch",
      containerFactory = "transactionalKafka",
      batch = "true")
  void batchInTransaction(List<String> bodies) throws Exception {
    for (String body : bodies) {
      Ledger.write("kafka.txbatch", body);
      orders.ship("kafka.txbatch", body);
    }
  }

  @KafkaListener(
      topics = "${run}-kafka.exactly",
      groupId = "${run}-kafka.exactly",
      containerFactory = "exactlyOnceKafka")
  void inKafkasTransaction(String body) throws Exception {
    orders.ship("kafka.exactly", body);
  }

  @Bean
  @SuppressWarnings({"deprecation", "removal"}) // The only setter for a database's manager.
  static ConcurrentKafkaListenerContainerFactory<Object, Object> transactionalKafka(
      ConsumerFactory<Object, Object> consumers) {
    var factory = new ConcurrentKafkaListenerContainerFactory<Object, Object>();
    factory.setConsumerFactory(consumers);
    factory.getContainerProperties().setTransactionManager(new Ledger());
    return factory;
  }

  @Bean
  static ConcurrentKafkaListenerContainerFactory<Object, Object> exactlyOnceKafka(
      ConsumerFactory<Object, Object> consumers,
      ProducerFactory<Object, Object> plain,
      @Value("${run}") String run) {
    var producers =
        new DefaultKafkaProducerFactory<Object, Object>(plain.getConfigurationProperties());
    producers.setTransactionIdPrefix(run);
    var factory = new ConcurrentKafkaListenerContainerFactory<Object, Object>();
    factory.setConsumerFactory(consumers);
    factory
        .getContainerProperties()
        .setKafkaAwareTransactionManager(new KafkaTransactionManager<>(producers));
    return factory;
  }

  @Bean
  static ThreadPoolTaskScheduler retryScheduler() {
    return new ThreadPoolTaskScheduler();
  }

  @Bean
  static ConcurrentKafkaListenerContainerFactory<Object, Object> manualKafka(
      ConsumerFactory<Object, Object> consumers) {
    var factory = new ConcurrentKafkaListenerContainerFactory<Object, Object>();
    factory.setConsumerFactory(consumers);
    factory.getContainerProperties().setAckMode(AckMode.MANUAL_IMMEDIATE);
    factory.getContainerProperties().setDeliveryAttemptHeader(true);
    return factory;
  }

  @Bean
  static ConcurrentKafkaListenerContainerFactory<Object, Object> handlingKafka(
      ConsumerFactory<Object, Object> consumers) {
    var factory = new ConcurrentKafkaListenerContainerFactory<Object, Object>();
    factory.setConsumerFactory(consumers);
    factory.setCommonErrorHandler(
        new DefaultErrorHandler(
            (record, thrown) -> System.out.println("OWN kafka.own " + record.value()),
            new FixedBackOff(0, 0)));
    return factory;
  }
}
