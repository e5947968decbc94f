package dev.mishap.spring.internal.kafka;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.springframework.kafka.listener.AfterRollbackProcessor;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.ContainerProperties.EOSMode;
import org.springframework.kafka.listener.MessageListenerContainer;

/** Takes to the rules the failures that no error handler sees: of a transaction's start or end. */
record KafkaRollbackProcessor(KafkaRulesHandler rules)
    implements AfterRollbackProcessor<Object, Object> {
  @SuppressWarnings("removal") // Applications still set a manager of any type there.
  static boolean isTransactional(MessageListenerContainer container) {
    ContainerProperties properties = container.getContainerProperties();
    return properties.getKafkaAwareTransactionManager() != null
        || properties.getTransactionManager() != null;
  }

  @Override
  public void process(
      List<ConsumerRecord<Object, Object>> records,
      Consumer<Object, Object> consumer,
      MessageListenerContainer container,
      Exception thrown,
      boolean recoverable,
      EOSMode mode) {
    if (!(thrown instanceof KafkaRulesHandler.Uncommitted)) {
      rules.rolledBack(thrown, new ArrayList<>(records), 1, consumer);
    }
  }

  @Override
  public void processBatch(
      ConsumerRecords<Object, Object> records,
      List<ConsumerRecord<Object, Object>> unused,
      Consumer<Object, Object> consumer,
      MessageListenerContainer container,
      Exception thrown,
      boolean recoverable,
      EOSMode mode) {
    if (!(thrown instanceof KafkaRulesHandler.Uncommitted)) {
      rules.rolledBack(thrown, KafkaBatch.listOf(records), records.count(), consumer);
    }
  }
}
