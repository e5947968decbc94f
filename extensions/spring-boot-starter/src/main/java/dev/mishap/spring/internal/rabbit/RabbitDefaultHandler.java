package dev.mishap.spring.internal.rabbit;

import dev.mishap.spring.internal.listener.Fields;
import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import org.springframework.amqp.ImmediateAcknowledgeAmqpException;
import org.springframework.amqp.ImmediateRequeueAmqpException;
import org.springframework.util.ErrorHandler;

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

  /** Whether a handler is Spring's default, with nothing changed. */
  static boolean canReplace(ErrorHandler handler) {
    if (!isSprings(handler, "ConditionalRejectingErrorHandler")) {
      return false;
    }
    Object strategy = Fields.read(handler, "exceptionStrategy");
    return strategy != null
        && isSprings(strategy, "DefaultExceptionStrategy")
        && Boolean.TRUE.equals(Fields.read(handler, "discardFatalsWithXDeath"))
        && Boolean.TRUE.equals(Fields.read(handler, "rejectManual"))
        && !Boolean.TRUE.equals(Fields.read(handler, "stopListenerOnFatal"));
  }

  @Override
  protected void log(Throwable thrown) {
    Throwable own = ListenerExceptions.unwrap(thrown);
    if (!(own instanceof ImmediateRequeueAmqpException
        || own instanceof ImmediateAcknowledgeAmqpException)) {
      incidents.reportIfNew(thrown, source);
    }
  }

  private static boolean isSprings(Object object, String simpleName) {
    return object.getClass().getName().startsWith("org.springframework.amqp.")
        && object.getClass().getSimpleName().equals(simpleName);
  }
}
