package dev.mishap.spring.internal.jms;

import dev.mishap.spring.internal.listener.ListenerIncidents;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.jms.listener.SessionAwareMessageListener;

/** Reports what a JMS listener throws, and throws it on. */
record JmsReportingListener(
    SessionAwareMessageListener<Message> listener, ListenerIncidents incidents, String source)
    implements SessionAwareMessageListener<Message> {
  @Override
  public void onMessage(Message message, Session session) throws JMSException {
    try {
      listener.onMessage(message, session);
    } catch (JMSException | RuntimeException | Error thrown) {
      report(thrown, message);
      throw thrown;
    }
  }

  private void report(Throwable thrown, Message message) {
    Map<String, String> details = new LinkedHashMap<>();
    Map<String, String> headers = new LinkedHashMap<>();
    try {
      details.put("messageId", String.valueOf(message.getJMSMessageID()));
      details.put("redelivered", Boolean.toString(message.getJMSRedelivered()));
      for (Enumeration<?> names = message.getPropertyNames(); names.hasMoreElements(); ) {
        String name = names.nextElement().toString();
        headers.put(name, String.valueOf(message.getObjectProperty(name)));
      }
    } catch (JMSException | RuntimeException e) {
      details.put("unreadable", e.getClass().getName());
    }
    incidents.report(thrown, source, details, headers);
  }
}
