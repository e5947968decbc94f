package com.acme;

import jakarta.jms.ConnectionFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.connection.CachingConnectionFactory;
import org.springframework.jms.connection.JmsTransactionManager;
import org.springframework.jms.core.JmsTemplate;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.jms.annotation.JmsListener")
class JmsListeners {
  private final Orders orders;
  private final JmsTemplate template;
  private final String run;

  JmsListeners(Orders orders, ConnectionFactory connections, @Value("${run}") String run) {
    this.orders = orders;
    // Boot's listeners use the factory behind the cache, and only that shares their transaction.
    this.template =
        new JmsTemplate(((CachingConnectionFactory) connections).getTargetConnectionFactory());
    this.run = run;
  }

  @JmsListener(destination = "${run}-jms", concurrency = "2-2")
  void message(String body) throws Exception {
    orders.ship("jms", body);
  }

  @JmsListener(destination = "${run}-jms.number")
  void number(Integer body) throws Exception {
    orders.ship("jms.number", body.toString());
  }

  @JmsListener(destination = "${run}-jms.sending")
  void sending(String body) throws Exception {
    template.convertAndSend(run + "-jms.sent", body);
    orders.ship("jms.sending", body);
  }

  @JmsListener(destination = "${run}-jms.factory", containerFactory = "plainJms")
  void ownFactory(String body) throws Exception {
    orders.ship("jms.factory", body);
  }

  @JmsListener(destination = "${run}-jms.own", containerFactory = "handlingJms")
  void ownHandler(String body) throws Exception {
    orders.ship("jms.own", body);
  }

  @JmsListener(destination = "${run}-jms.tx", containerFactory = "transactionalJms")
  void inTransaction(String body) throws Exception {
    Ledger.write("jms.tx", body);
    orders.ship("jms.tx", body);
  }

  @JmsListener(destination = "${run}-jms.managed", containerFactory = "managedJms")
  void inBrokersTransaction(String body) throws Exception {
    orders.ship("jms.managed", body);
  }

  @Bean
  static DefaultJmsListenerContainerFactory managedJms(ConnectionFactory connections) {
    var factory = transactionalJms(connections);
    factory.setTransactionManager(new JmsTransactionManager(connections));
    return factory;
  }

  @Bean
  static DefaultJmsListenerContainerFactory transactionalJms(ConnectionFactory connections) {
    var factory = plainJms(connections);
    factory.setSessionTransacted(true);
    factory.setTransactionManager(new Ledger());
    factory.setReceiveTimeout(200L);
    return factory;
  }

  @Bean
  static DefaultJmsListenerContainerFactory plainJms(ConnectionFactory connections) {
    var factory = new DefaultJmsListenerContainerFactory();
    factory.setConnectionFactory(connections);
    return factory;
  }

  @Bean
  static DefaultJmsListenerContainerFactory handlingJms(ConnectionFactory connections) {
    var factory = plainJms(connections);
    factory.setErrorHandler(thrown -> System.out.println("OWN jms.own bad"));
    return factory;
  }
}
