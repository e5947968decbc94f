package dev.mishap.spring.internal.rabbit;

import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import org.springframework.amqp.ImmediateAcknowledgeAmqpException;
import org.springframework.amqp.ImmediateRequeueAmqpException;

/** The handler that a container would make for itself, with incidents in place of its traces. */
@SuppressWarnings("removal") // Spring AMQP 3.2 has it in this package only.
final class RabbitDefaultHandler
    extends org.springframework.amqp.rabbit.listener.ConditionalRejectingErrorHandler {
  private final ListenerIncidents incidents;
  private final String source;

  RabbitDefaultHandler(ListenerIncidents incidents, String source) {
    this.incidents = incidents;
    this.source = source;
  }

  @Override
  protected void log(Throwable thrown) {
    Throwable own = ListenerExceptions.unwrap(thrown);
    if (!(own instanceof ImmediateRequeueAmqpException
        || own instanceof ImmediateAcknowledgeAmqpException)) {
      incidents.reportIfNew(thrown, source);
    }
  }
}
