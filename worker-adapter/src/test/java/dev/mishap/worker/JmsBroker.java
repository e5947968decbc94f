package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.jms.BytesMessage;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What tests do in the same way on every JMS provider. */
abstract class JmsBroker implements Broker {
  interface Use {
    void accept(Session session) throws Exception;
  }

  private final int port;

  JmsBroker(int port) {
    this.port = port;
  }

  @Override
  public int port() {
    return port;
  }

  ConnectionFactory factory() {
    return client().jms(port);
  }

  ConnectionFactory forBrowsing() {
    return factory();
  }

  /** Runs something in a transaction, and commits it. */
  void on(Use use) throws Exception {
    try (Connection connection = forBrowsing().createConnection()) {
      connection.start();
      Session session = connection.createSession(true, Session.SESSION_TRANSACTED);
      use.accept(session);
      session.commit();
    }
  }

  @Override
  public void send(String queue, List<String> bodies, Map<String, String> headers)
      throws Exception {
    on(
        session -> {
          MessageProducer producer = session.createProducer(session.createQueue(queue));
          for (String body : bodies) {
            BytesMessage message = session.createBytesMessage();
            message.writeBytes(body.getBytes(UTF_8));
            for (Map.Entry<String, String> header : headers.entrySet()) {
              message.setStringProperty(header.getKey(), header.getValue());
            }
            producer.send(message);
          }
        });
  }

  @Override
  public List<Stored> peek(String queue) throws Exception {
    List<Stored> stored = new ArrayList<>();
    on(
        session -> {
          for (Enumeration<?> all =
                  session.createBrowser(session.createQueue(queue)).getEnumeration();
              all.hasMoreElements(); ) {
            Message message = (Message) all.nextElement();
            Map<String, String> headers = new HashMap<>();
            for (Enumeration<?> names = message.getPropertyNames(); names.hasMoreElements(); ) {
              String name = (String) names.nextElement();
              headers.put(name, message.getStringProperty(name));
            }
            stored.add(new Stored(text(message), headers));
          }
        });
    return stored;
  }

  static String text(Message message) throws JMSException {
    byte[] body = new byte[(int) ((BytesMessage) message).getBodyLength()];
    ((BytesMessage) message).readBytes(body);
    return new String(body, UTF_8);
  }
}
