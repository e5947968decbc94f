package dev.mishap.spring.listener;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.Envelope;
import dev.mishap.worker.rabbit.RabbitGuard;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.amqp.ImmediateAcknowledgeAmqpException;
import org.springframework.amqp.ImmediateRequeueAmqpException;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.connection.ChannelProxy;
import org.springframework.amqp.rabbit.support.DefaultMessagePropertiesConverter;
import org.springframework.amqp.rabbit.support.MessagePropertiesConverter;
import org.springframework.aop.ProxyMethodInvocation;

/** Has a guard settle each message. The container acknowledges it if this returns. */
final class RabbitRulesAdvice implements MethodInterceptor {
  private final MessagePropertiesConverter converter = new DefaultMessagePropertiesConverter();
  private final Function<String, RabbitGuard> guards;
  private final RabbitReportingAdvice reporting;

  RabbitRulesAdvice(Function<String, RabbitGuard> guards, ListenerIncidents incidents) {
    this.guards = guards;
    this.reporting = new RabbitReportingAdvice(incidents);
  }

  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    if (!(call.getArguments()[0] instanceof Channel given
        && call.getArguments()[1] instanceof Message message)) {
      return reporting.invoke(call);
    }
    Channel channel = given instanceof ChannelProxy proxy ? proxy.getTargetChannel() : given;
    MessageProperties properties = message.getMessageProperties();
    AtomicReference<@Nullable Throwable> instruction = new AtomicReference<>();
    boolean settled =
        channel != null
            && guards
                .apply(requireNonNull(properties.getConsumerQueue()))
                .settle(
                    delivery(message),
                    channel,
                    delivery -> instruction.set(attempt(call, given, delivery, properties)));
    Throwable own = instruction.get();
    if (own != null) {
      reporting.report(own, message);
      throw own;
    } else if (!settled) {
      throw new ImmediateRequeueAmqpException("The message is not settled, and stays in its queue");
    }
    return null;
  }

  /** Returns the exception by which the listener told the container what to do, if it did. */
  private static @Nullable Throwable attempt(
      MethodInvocation call, Channel channel, Delivery delivery, MessageProperties properties)
      throws Exception {
    // A replayed message is shown with the route that it first came by.
    properties.setReceivedExchange(delivery.getEnvelope().getExchange());
    properties.setReceivedRoutingKey(delivery.getEnvelope().getRoutingKey());
    try {
      ((ProxyMethodInvocation) call)
          .invocableClone(channel, new Message(delivery.getBody(), properties))
          .proceed();
      return null;
    } catch (Throwable thrown) {
      if (Wrappers.chain(thrown).stream().anyMatch(RabbitRulesAdvice::instructsContainer)) {
        return thrown;
      }
      throw Wrappers.toThrow(thrown);
    }
  }

  private static boolean instructsContainer(Throwable link) {
    return link instanceof AmqpRejectAndDontRequeueException
        || link instanceof ImmediateAcknowledgeAmqpException
        || link instanceof ImmediateRequeueAmqpException;
  }

  private Delivery delivery(Message message) {
    MessageProperties properties = message.getMessageProperties();
    return new Delivery(
        new Envelope(
            properties.getDeliveryTag(),
            Boolean.TRUE.equals(properties.getRedelivered()),
            requireNonNullElse(properties.getReceivedExchange(), ""),
            requireNonNullElse(properties.getReceivedRoutingKey(), "")),
        converter
            .fromMessageProperties(properties, "UTF-8")
            .builder()
            .userId(properties.getReceivedUserId())
            .build(),
        message.getBody());
  }
}
