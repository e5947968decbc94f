package dev.mishap.spring.internal.kafka;

import static java.util.Objects.requireNonNull;

import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.SeekUtils;

/** The handler that a container would make for itself, with incidents in place of its traces. */
final class KafkaDefaultHandler extends DefaultErrorHandler {
  private final ListenerIncidents incidents;
  private final String source;

  KafkaDefaultHandler(ListenerIncidents incidents, String source) {
    super(
        (record, thrown) -> {
          incidents.reportIfNew(thrown, record.topic());
          ListenerSetup.LOG.error(
              "Spring gives up on offset {} of {}-{}, and skips it",
              record.offset(),
              record.topic(),
              record.partition());
        },
        SeekUtils.DEFAULT_BACK_OFF);
    this.incidents = incidents;
    this.source = source;
    // The interceptor does not see the failure of a listener that returns a future.
    setRetryListeners(
        (record, thrown, attempt) -> incidents.reportIfNew(requireNonNull(thrown), record.topic()));
    // What it throws to have a batch fetched again has the incident as its cause.
    setLogLevel(KafkaException.Level.DEBUG);
  }

  /** Spring's does nothing here but throw, to have it logged. */
  @Override
  public void handleOtherException(
      Exception thrown,
      Consumer<?, ?> consumer,
      MessageListenerContainer container,
      boolean batch) {
    incidents.report(thrown, source, Map.of(), Map.of());
  }
}
