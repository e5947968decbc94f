package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.worker.internal.DeadLetterFormat;
import jakarta.jms.BytesMessage;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import jakarta.jms.StreamMessage;
import jakarta.jms.TextMessage;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads received messages, and sends them on with their body untouched. */
final class JmsMessages {
  private JmsMessages() {}

  /** An earlier attempt may have read part of the body. */
  static Message rewind(Message message) throws JMSException {
    if (message instanceof BytesMessage bytes) {
      bytes.reset();
    } else if (message instanceof StreamMessage stream) {
      stream.reset();
    }
    return message;
  }

  static Map<String, String> details(Message message, boolean withPayload) {
    Map<String, String> details = new LinkedHashMap<>();
    try {
      details.put("messageId", requireNonNullElse(message.getJMSMessageID(), ""));
      details.put("redelivered", Boolean.toString(message.getJMSRedelivered()));
      if (withPayload && message instanceof TextMessage text) {
        details.put("payload", requireNonNullElse(text.getText(), ""));
      } else if (withPayload && message instanceof BytesMessage) {
        details.put("payload", DeadLetterFormat.preview(rewind(message).getBody(byte[].class)));
      }
    } catch (JMSException e) {
      details.put("unreadable", e.getClass().getName());
    }
    return details;
  }

  static Map<String, String> headers(Message message) {
    Map<String, String> headers = new LinkedHashMap<>();
    try {
      properties(message).forEach((name, value) -> headers.put(name, String.valueOf(value)));
    } catch (JMSException e) {
      headers.put("unreadable", e.getClass().getName());
    }
    return headers;
  }

  /** Sends a received message to a queue, with these headers in place of Mishap's earlier ones. */
  static void send(Message message, Map<String, String> headers, Session session, String queue)
      throws JMSException {
    try (MessageProducer producer = session.createProducer(session.createQueue(queue))) {
      Map<String, @Nullable Object> properties = properties(message);
      properties.keySet().removeIf(name -> DeadLetterFormat.isOurs(name) || isProviders(name));
      properties.putAll(headers);
      // The only way to make a received message's properties writable.
      message.clearProperties();
      for (Map.Entry<String, @Nullable Object> property : properties.entrySet()) {
        set(message, property.getKey(), property.getValue());
      }
      producer.send(
          rewind(message),
          DeliveryMode.PERSISTENT,
          message.getJMSPriority(),
          Message.DEFAULT_TIME_TO_LIVE);
    }
  }

  /** Artemis's own include a duplicate id, by which it would drop a replayed message. */
  private static boolean isProviders(String name) {
    return name.startsWith("_AMQ")
        || name.startsWith("__AMQ")
        || name.startsWith("JMS_")
        || (name.startsWith("JMSX") && !name.startsWith("JMSXGroup"));
  }

  /** A producer on another protocol can use names and types that JMS refuses. */
  private static void set(Message message, String name, @Nullable Object value)
      throws JMSException {
    try {
      message.setObjectProperty(name, value);
    } catch (JMSException | RuntimeException refused) {
      message.setStringProperty("_" + name.replaceAll("\\W", "_"), String.valueOf(value));
    }
  }

  private static Map<String, @Nullable Object> properties(Message message) throws JMSException {
    Map<String, @Nullable Object> properties = new LinkedHashMap<>();
    for (Enumeration<?> names = message.getPropertyNames(); names.hasMoreElements(); ) {
      String name = names.nextElement().toString();
      properties.put(name, message.getObjectProperty(name));
    }
    return properties;
  }
}
