package dev.mishap.spring.internal.rabbit;

import com.rabbitmq.client.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.Message;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ProxyFactory;

/** A container's call of its listener, which can be made again, and for a part of a batch. */
final class RabbitListenerCall {
  private static final Set<String> ANSWERS = Set.of("basicAck", "basicNack", "basicReject");

  private final Set<Long> answered = ConcurrentHashMap.newKeySet();
  private final AtomicLong answeredUpTo = new AtomicLong();
  private final ProxyMethodInvocation call;
  private final Channel channel;

  /** Watches the channel if the listener is to answer the broker itself. */
  RabbitListenerCall(MethodInvocation call, Channel channel, boolean manual) {
    this.call = (ProxyMethodInvocation) call;
    this.channel = manual ? watched(channel) : channel;
  }

  /** Calls the listener with one message, which is a batch of one for a listener of batches. */
  void invoke(Message message) throws Throwable {
    call.invocableClone(
            channel,
            call.getArguments()[1] instanceof List ? new ArrayList<>(List.of(message)) : message)
        .proceed();
  }

  /** Calls the listener with a batch. */
  void invoke(List<Message> batch) throws Throwable {
    call.invocableClone(channel, new ArrayList<>(batch)).proceed();
  }

  /** Whether the listener has acknowledged or rejected a message, which may be done only once. */
  boolean isAnswered(Message message) {
    long tag = message.getMessageProperties().getDeliveryTag();
    return tag <= answeredUpTo.get() || answered.contains(tag);
  }

  /** Returns the channel that the listener gets. */
  Channel channel() {
    return channel;
  }

  private Channel watched(Channel target) {
    ProxyFactory proxies = new ProxyFactory(target);
    proxies.addAdvice((MethodInterceptor) this::note);
    return (Channel) proxies.getProxy();
  }

  private @Nullable Object note(MethodInvocation use) throws Throwable {
    String name = use.getMethod().getName();
    if (ANSWERS.contains(name) && use.getArguments()[0] instanceof Long tag) {
      if (!name.equals("basicReject") && Boolean.TRUE.equals(use.getArguments()[1])) {
        // The tag 0 stands for all.
        answeredUpTo.accumulateAndGet(tag == 0 ? Long.MAX_VALUE : tag, Math::max);
      } else {
        answered.add(tag);
      }
    }
    return use.proceed();
  }
}
