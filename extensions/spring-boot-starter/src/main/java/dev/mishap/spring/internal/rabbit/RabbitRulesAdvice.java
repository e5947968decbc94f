package dev.mishap.spring.internal.rabbit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.Envelope;
import dev.mishap.port.CauseChain;
import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.rabbit.RabbitGuard;
import java.io.IOException;
import java.util.List;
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
import org.springframework.amqp.support.AmqpHeaders;

/**
 * Has a guard settle each message. A batch that fails is tried again message by message, so that
 * only those that fail by themselves become dead letters.
 */
final class RabbitRulesAdvice implements MethodInterceptor {
  private final MessagePropertiesConverter converter = new DefaultMessagePropertiesConverter();
  private final Function<String, RabbitGuard> guards;
  private final RabbitReportingAdvice reporting;
  private final boolean manual;
  private final boolean transacted;

  /**
   * Takes what the container is set to.
   *
   * @param manual whether the listener acknowledges. Else the container does, if this returns.
   * @param transacted whether a failed attempt's work is undone only if its message goes back
   */
  RabbitRulesAdvice(
      Function<String, RabbitGuard> guards,
      ListenerIncidents incidents,
      boolean manual,
      boolean transacted) {
    this.guards = guards;
    this.reporting = new RabbitReportingAdvice(incidents);
    this.manual = manual;
    this.transacted = transacted;
  }

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Object data = invocation.getArguments()[1];
    if (!(invocation.getArguments()[0] instanceof Channel channel)
        || ((manual || transacted) && isPacked(data))) {
      return reporting.invoke(invocation);
    }
    RabbitListenerCall call = new RabbitListenerCall(invocation, channel, manual);
    if (data instanceof List<?> batch) {
      settleBatch(call, batch.stream().map(Message.class::cast).toList());
    } else if (data instanceof Message message && !settle(call, message, true)) {
      throw giveBack(call, List.of(message));
    }
    return null;
  }

  /** The messages that a producer packed into one delivery can only be answered together. */
  private static boolean isPacked(@Nullable Object data) {
    return data instanceof List<?> batch
        ? batch.stream().anyMatch(RabbitRulesAdvice::isPacked)
        : data instanceof Message message
            && message.getMessageProperties().getHeaders().containsKey(AmqpHeaders.BATCH_SIZE);
  }

  private void settleBatch(RabbitListenerCall call, List<Message> batch) throws Throwable {
    if (batch.size() > 1) {
      try {
        call.invoke(batch);
        return;
      } catch (Exception thrown) {
        reporting.report(thrown, batch);
        if (instructsContainer(thrown)) {
          throw thrown;
        }
      }
    }
    for (int i = 0; i < batch.size(); i++) {
      if (!call.isAnswered(batch.get(i)) && !settle(call, batch.get(i), batch.size() == 1)) {
        throw giveBack(call, batch.subList(i, batch.size()));
      }
    }
  }

  /**
   * Returns false if the message must go back to its queue.
   *
   * @param alone whether this is the container's only message. If not, an exception such as {@code
   *     AmqpRejectAndDontRequeueException} would make it reject the others too.
   */
  private boolean settle(RabbitListenerCall call, Message message, boolean alone) throws Throwable {
    Channel channel =
        call.channel() instanceof ChannelProxy proxy ? proxy.getTargetChannel() : call.channel();
    if (channel == null) {
      return false;
    }
    Attempt attempt = new Attempt(call, message, alone);
    MessageProperties properties = message.getMessageProperties();
    boolean settled =
        guards
            .apply(requireNonNull(properties.getConsumerQueue()))
            .settle(delivery(message), channel, attempt, () -> transacted);
    Throwable own = attempt.beyondRules;
    if (own != null) {
      reporting.report(own, message);
      if (alone) {
        throw own;
      }
    } else if (settled && manual && !attempt.returned) {
      call.channel().basicAck(properties.getDeliveryTag(), false);
    }
    return settled;
  }

  @SuppressWarnings("removal") // Spring AMQP 3.2 has it in this package only.
  private RuntimeException giveBack(RabbitListenerCall call, List<Message> messages)
      throws IOException {
    for (Message message : messages) {
      if (manual && call.channel().isOpen() && !call.isAnswered(message)) {
        call.channel().basicReject(message.getMessageProperties().getDeliveryTag(), true);
      }
    }
    // For any other type, the container would restart its consumer, which costs each prefetched
    // message a delivery.
    return new org.springframework.amqp.rabbit.support.ListenerExecutionFailedException(
        "The message goes back", new Unsettled(), messages.toArray(Message[]::new));
  }

  private static boolean instructsContainer(Throwable thrown) {
    return CauseChain.of(thrown).stream()
        .anyMatch(
            link ->
                link instanceof AmqpRejectAndDontRequeueException
                    || link instanceof ImmediateAcknowledgeAmqpException
                    || link instanceof ImmediateRequeueAmqpException);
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

  /** Calls the listener with one message, each time that the guard asks. */
  private static final class Attempt implements MessageHandler<Delivery> {
    private final RabbitListenerCall call;
    private final Message message;
    private final boolean alone;
    private boolean returned;

    /** A failure with which the listener has said itself what becomes of the message. */
    private @Nullable Throwable beyondRules;

    Attempt(RabbitListenerCall call, Message message, boolean alone) {
      this.call = call;
      this.message = message;
      this.alone = alone;
    }

    @Override
    public void handle(Delivery delivery) throws Exception {
      // A replayed message is shown with the route that it first came by.
      MessageProperties properties = message.getMessageProperties();
      properties.setReceivedExchange(delivery.getEnvelope().getExchange());
      properties.setReceivedRoutingKey(delivery.getEnvelope().getRoutingKey());
      try {
        call.invoke(new Message(delivery.getBody(), properties));
        returned = true;
      } catch (Throwable thrown) {
        if (!call.isAnswered(message) && !(alone && instructsContainer(thrown))) {
          throw ListenerExceptions.toThrow(thrown);
        }
        beyondRules = thrown;
      }
    }
  }

  /** Has the container give its messages back to the broker. */
  static final class Unsettled extends ImmediateRequeueAmqpException {
    private static final long serialVersionUID = 1L;

    Unsettled() {
      super("The message is not settled, and stays in its queue");
    }
  }
}
