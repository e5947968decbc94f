package dev.mishap.spring.internal.rabbit;

import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.ImmediateAcknowledgeAmqpException;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;

/** Reports what a RabbitMQ listener throws, and throws it on. */
record RabbitReportingAdvice(ListenerIncidents incidents) implements MethodInterceptor {
  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    try {
      return call.proceed();
    } catch (Throwable thrown) {
      report(thrown, call.getArguments()[1]);
      throw thrown;
    }
  }

  /** Takes a message, or a list of them. */
  void report(Throwable thrown, @Nullable Object data) {
    Object first = data instanceof List<?> batch && !batch.isEmpty() ? batch.get(0) : data;
    if (!(first instanceof Message message)
        || ListenerExceptions.unwrap(thrown) instanceof ImmediateAcknowledgeAmqpException) {
      return;
    }
    MessageProperties properties = message.getMessageProperties();
    Map<String, String> details = new LinkedHashMap<>();
    details.put("exchange", String.valueOf(properties.getReceivedExchange()));
    details.put("routingKey", String.valueOf(properties.getReceivedRoutingKey()));
    details.put("redelivered", String.valueOf(properties.getRedelivered()));
    if (data instanceof List<?> batch && batch.size() > 1) {
      details.put("messages", Integer.toString(batch.size()));
    }
    String id = properties.getMessageId();
    if (id != null) {
      details.put("messageId", id);
    }
    Map<String, String> headers = new LinkedHashMap<>();
    properties.getHeaders().forEach((name, value) -> headers.put(name, String.valueOf(value)));
    incidents.report(thrown, String.valueOf(properties.getConsumerQueue()), details, headers);
  }
}
