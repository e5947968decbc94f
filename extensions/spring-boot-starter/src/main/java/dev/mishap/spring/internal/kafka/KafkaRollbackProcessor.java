package dev.mishap.spring.internal.kafka;

import dev.mishap.spring.internal.listener.Fields;
import dev.mishap.spring.internal.listener.ListenerTransactions;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.AfterRollbackProcessor;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.ContainerProperties.EOSMode;
import org.springframework.kafka.listener.DefaultAfterRollbackProcessor;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.SeekUtils;

/** Takes to the rules the failures that no error handler sees: of a transaction's start or end. */
record KafkaRollbackProcessor(KafkaRulesHandler rules)
    implements AfterRollbackProcessor<Object, Object> {
  static boolean areUsed(MessageListenerContainer container) {
    ContainerProperties properties = container.getContainerProperties();
    return properties.getKafkaAwareTransactionManager() != null
        || ListenerTransactions.managerOf(properties) != null;
  }

  /** Whether the application has said what is to follow a rollback. */
  static boolean haveOwnHandling(AbstractMessageListenerContainer<?, ?> container) {
    Object processor = Fields.read(container, "afterRollbackProcessor");
    return processor != null
        && (processor.getClass() != DefaultAfterRollbackProcessor.class
            || Fields.read(processor, "backOff") != SeekUtils.DEFAULT_BACK_OFF
            || recovererType(processor) != recovererType(new DefaultAfterRollbackProcessor<>()));
  }

  private static @Nullable Class<?> recovererType(Object processor) {
    Object tracker = Fields.read(processor, "failureTracker");
    Object recoverer = tracker == null ? null : Fields.read(tracker, "recoverer");
    return recoverer == null ? null : recoverer.getClass();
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
