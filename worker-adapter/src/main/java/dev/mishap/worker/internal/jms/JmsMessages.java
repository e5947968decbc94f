package dev.mishap.worker.internal.jms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.StoredLetter;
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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads received messages, and sends them on with their body untouched. */
final class JmsMessages {
  /** With these, ActiveMQ Classic would delay a copy, or repeat it. */
  private static final Set<String> SCHEDULING =
      Set.of(
          "AMQ_SCHEDULED_DELAY",
          "AMQ_SCHEDULED_PERIOD",
          "AMQ_SCHEDULED_REPEAT",
          "AMQ_SCHEDULED_CRON",
          "scheduledJobId");

  private JmsMessages() {}

  /** Goes back to the start of the body, of which an earlier attempt may have read a part. */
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

  /** Returns how often the broker has delivered it, this time included. */
  static int deliveries(Message message) throws JMSException {
    return message.propertyExists("JMSXDeliveryCount")
        ? message.getIntProperty("JMSXDeliveryCount")
        : 1;
  }

  static Map<String, String> origin(Message message, String queue) {
    Map<String, String> origin = new LinkedHashMap<>(Map.of("queue", queue));
    try {
      origin.put("message_id", requireNonNullElse(message.getJMSMessageID(), ""));
      origin.put("timestamp", Long.toString(message.getJMSTimestamp()));
    } catch (JMSException unreadable) {
      // A replay needs only the queue.
    }
    return origin;
  }

  /** Reads the body now, as a large one comes over the connection. */
  static Letter<Message> letter(Message stored) throws JMSException {
    byte[] payload = payload(stored);
    return new StoredLetter<>(rewind(stored), headers(stored), payload);
  }

  /** Returns a selector for one message. */
  static String only(String id) {
    return "JMSMessageID = '" + id.replace("'", "''") + "'";
  }

  /** Sends a received message to a queue, with these headers in place of Mishap's earlier ones. */
  static void send(
      Message received, Map<String, String> headers, TransactedSession transaction, String queue)
      throws JMSException {
    Session session = transaction.session();
    try (MessageProducer producer = session.createProducer(transaction.toSend(queue))) {
      Map<String, @Nullable Object> properties = properties(received);
      Message message =
          properties.containsKey("_AMQ_LARGE_SIZE") ? rebuilt(received, session) : received;
      properties
          .keySet()
          .removeIf(name -> DeadLetterFormat.isMishapHeader(name) || isProviderProperty(name));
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

  /**
   * Copies the body into a new message. Artemis would send the original as a "large message" again,
   * and those have little room for properties.
   */
  private static Message rebuilt(Message large, Session session) throws JMSException {
    Message copy;
    if (large instanceof TextMessage text) {
      copy = session.createTextMessage(text.getText());
    } else if (large instanceof BytesMessage) {
      BytesMessage bytes = session.createBytesMessage();
      bytes.writeBytes(requireNonNullElse(payload(large), new byte[0]));
      copy = bytes;
    } else {
      return large;
    }
    copy.setJMSCorrelationID(large.getJMSCorrelationID());
    copy.setJMSPriority(large.getJMSPriority());
    copy.setJMSReplyTo(large.getJMSReplyTo());
    copy.setJMSType(large.getJMSType());
    return copy;
  }

  private static byte @Nullable [] payload(Message message) throws JMSException {
    if (rewind(message) instanceof BytesMessage bytes) {
      byte[] body = new byte[Math.toIntExact(bytes.getBodyLength())];
      bytes.readBytes(body);
      return body;
    }
    return message instanceof TextMessage text && text.getText() != null
        ? text.getText().getBytes(UTF_8)
        : null;
  }

  /**
   * Whether the provider set this property. One of Artemis's is a duplicate id, for which it would
   * drop a replayed message.
   */
  private static boolean isProviderProperty(String name) {
    return name.startsWith("_AMQ")
        || name.startsWith("__AMQ")
        || name.startsWith("JMS_")
        || SCHEDULING.contains(name)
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
