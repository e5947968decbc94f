package com.acme;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.aopalliance.aop.Advice;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.DirectRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.RetryInterceptorBuilder;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.listener.api.RabbitListenerErrorHandler;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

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
