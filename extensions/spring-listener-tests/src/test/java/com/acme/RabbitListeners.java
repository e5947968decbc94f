package com.acme;

import com.rabbitmq.client.Channel;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.ConnectException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.aopalliance.aop.Advice;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.DirectRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.RetryInterceptorBuilder;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.listener.api.RabbitListenerErrorHandler;
import org.springframework.amqp.rabbit.transaction.RabbitTransactionManager;
import org.springframework.amqp.support.AmqpHeaders;
import org.springframework.amqp.support.converter.MessageConversionException;
import org.springframework.amqp.support.converter.SimpleMessageConverter;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.messaging.handler.annotation.Header;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.amqp.rabbit.annotation.RabbitListener")
class RabbitListeners {
  private final Orders orders;

  RabbitListeners(Orders orders) {
    this.orders = orders;
  }

  @RabbitListener(queues = "${run}-rabbit", concurrency = "2")
  void message(String body) throws Exception {
    orders.ship("rabbit", body);
  }

  @RabbitListener(queues = "${run}-rabbit.slow")
  void slow(String body) throws Exception {
    orders.ship("rabbit.slow", body);
  }

  @RabbitListener(queues = "${run}-rabbit.patient")
  void patient(String body) throws Exception {
    orders.ship("rabbit.patient", body);
  }

  @RabbitListener(queues = "${run}-rabbit.advised", containerFactory = "retryingRabbit")
  void retryAdvice(String body) throws Exception {
    orders.ship("rabbit.advised", body);
  }

  @RabbitListener(queues = "${run}-rabbit.annotated", errorHandler = "rejecting")
  void annotatedHandler(String body) throws Exception {
    orders.ship("rabbit.annotated", body);
  }

  @Bean
  static RabbitListenerErrorHandler rejecting() {
    // A proxy, as the method's parameters differ between the versions of Spring AMQP.
    return (RabbitListenerErrorHandler)
        Proxy.newProxyInstance(
            RabbitListeners.class.getClassLoader(),
            new Class<?>[] {RabbitListenerErrorHandler.class},
            (proxy, method, arguments) -> {
              if (method.getDeclaringClass() == Object.class) {
                return method.invoke(RabbitListeners.class, arguments);
              }
              System.out.println("OWN rabbit.annotated bad");
              throw new AmqpRejectAndDontRequeueException((Throwable) arguments[3]);
            });
  }

  @Bean
  static DirectRabbitListenerContainerFactory retryingRabbit(ConnectionFactory connections)
      throws Exception {
    var factory = directRabbit(connections);
    // By reflection, as its return type differs too.
    Object builder = RetryInterceptorBuilder.stateless();
    Method build = RetryInterceptorBuilder.class.getMethod("build");
    factory.setAdviceChain((Advice) build.invoke(builder));
    return factory;
  }

  @RabbitListener(queues = "${run}-rabbit.number")
  void number(Integer body) throws Exception {
    orders.ship("rabbit.number", body.toString());
  }

  @RabbitListener(queues = "${run}-rabbit.factory", containerFactory = "directRabbit")
  void ownFactory(String body) throws Exception {
    orders.ship("rabbit.factory", body);
    if (body.equals("rejected")) {
      throw new AmqpRejectAndDontRequeueException("Not for us");
    }
  }

  @RabbitListener(queues = "${run}-rabbit.own", containerFactory = "handlingRabbit")
  void ownHandler(String body) throws Exception {
    orders.ship("rabbit.own", body);
  }

  @RabbitListener(queues = "${run}-rabbit.manual", ackMode = "MANUAL")
  void manual(String body, Channel channel, @Header(AmqpHeaders.DELIVERY_TAG) long tag)
      throws Exception {
    if (body.equals("bad-early")) {
      channel.basicAck(tag, false);
    }
    orders.ship("rabbit.manual", body);
    channel.basicAck(tag, false);
  }

  @RabbitListener(queues = "${run}-rabbit.batch", containerFactory = "batchingRabbit")
  void batch(List<String> bodies) throws Exception {
    for (String body : bodies) {
      orders.ship("rabbit.batch", body);
    }
  }

  @RabbitListener(queues = "${run}-rabbit.late", ackMode = "MANUAL")
  CompletableFuture<Void> late(String body) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            orders.ship("rabbit.late", body);
          } catch (ConnectException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @RabbitListener(queues = "${run}-rabbit.tx", containerFactory = "transactionalRabbit")
  void inTransaction(String body) throws Exception {
    Ledger.write("rabbit.tx", body);
    orders.ship("rabbit.tx", body);
  }

  @RabbitListener(queues = "${run}-rabbit.quorum", containerFactory = "transactionalRabbit")
  void inTransactionOnQuorumQueue(String body) throws Exception {
    Ledger.write("rabbit.quorum", body);
    orders.ship("rabbit.quorum", body);
  }

  @RabbitListener(queues = "${run}-rabbit.sending", containerFactory = "transactedRabbit")
  void sending(String body, Channel channel, @Header(AmqpHeaders.CONSUMER_QUEUE) String queue)
      throws Exception {
    channel.basicPublish("", queue.replace("sending", "sent"), null, new byte[0]);
    orders.ship("rabbit.sending", body);
  }

  @RabbitListener(queues = "${run}-rabbit.managed", containerFactory = "managedRabbit")
  void inBrokersTransaction(String body) throws Exception {
    orders.ship("rabbit.managed", body);
  }

  @Bean
  static SimpleRabbitListenerContainerFactory managedRabbit(ConnectionFactory connections) {
    var factory = transactionalRabbit(connections);
    factory.setTransactionManager(new RabbitTransactionManager(connections));
    return factory;
  }

  @Bean
  static SimpleRabbitListenerContainerFactory batchingRabbit(ConnectionFactory connections) {
    var factory = new SimpleRabbitListenerContainerFactory();
    factory.setConnectionFactory(connections);
    factory.setConsumerBatchEnabled(true);
    factory.setBatchSize(10);
    factory.setReceiveTimeout(300L);
    factory.setMessageConverter(
        new SimpleMessageConverter() {
          @Override
          public Object fromMessage(Message message) {
            Object body = super.fromMessage(message);
            if (body.equals("garbled")) {
              throw new MessageConversionException("Not an order");
            }
            return body;
          }
        });
    return factory;
  }

  @Bean
  static SimpleRabbitListenerContainerFactory transactionalRabbit(ConnectionFactory connections) {
    var factory = new SimpleRabbitListenerContainerFactory();
    factory.setConnectionFactory(connections);
    factory.setChannelTransacted(true);
    factory.setTransactionManager(new Ledger());
    return factory;
  }

  @Bean
  static DirectRabbitListenerContainerFactory transactedRabbit(ConnectionFactory connections) {
    var factory = directRabbit(connections);
    factory.setChannelTransacted(true);
    return factory;
  }

  @Bean
  static DirectRabbitListenerContainerFactory directRabbit(ConnectionFactory connections) {
    var factory = new DirectRabbitListenerContainerFactory();
    factory.setConnectionFactory(connections);
    return factory;
  }

  @Bean
  static DirectRabbitListenerContainerFactory handlingRabbit(ConnectionFactory connections) {
    var factory = directRabbit(connections);
    factory.setErrorHandler(
        thrown -> {
          System.out.println("OWN rabbit.own bad");
          throw new AmqpRejectAndDontRequeueException("Handled");
        });
    return factory;
  }
}
