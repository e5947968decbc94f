package dev.mishap.worker.internal.rabbit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.Envelope;
import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.StoredLetter;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads deliveries, and prepares their properties to be sent on. */
public final class Deliveries {
  private static final int PERSISTENT = 2;

  /**
   * A copy is sent through the default exchange, so these headers keep its original exchange and
   * routing key.
   */
  private static final String EXCHANGE = "x-mishap-exchange";

  private static final String ROUTING_KEY = "x-mishap-routing-key";

  /** A quorum queue writes these anew for each delivery. */
  private static final List<String> COUNTS = List.of("x-delivery-count", "x-acquired-count");

  private Deliveries() {}

  /** Gives a message that was sent back to its queue the exchange and routing key that it had. */
  static Delivery withFirstRoute(Delivery delivery) {
    Map<String, Object> headers = delivery.getProperties().getHeaders();
    if (headers == null || !headers.containsKey(EXCHANGE)) {
      return delivery;
    }
    Map<String, Object> own = new LinkedHashMap<>(headers);
    Object exchange = own.remove(EXCHANGE);
    Object key = own.remove(ROUTING_KEY);
    Envelope envelope = delivery.getEnvelope();
    return new Delivery(
        key != null && envelope.getExchange().isEmpty()
            ? rerouted(envelope, String.valueOf(exchange), key.toString())
            : envelope,
        delivery.getProperties().builder().headers(own).build(),
        delivery.getBody());
  }

  /** Returns the headers that {@link #withFirstRoute} reads, if the message needs them. */
  static Map<String, String> firstRoute(Envelope envelope) {
    return envelope.getExchange().isEmpty()
        ? Map.of()
        : Map.of(EXCHANGE, envelope.getExchange(), ROUTING_KEY, envelope.getRoutingKey());
  }

  public static Map<String, String> origin(Delivery delivery, String queue) {
    return Map.of(
        "queue", queue,
        "exchange", delivery.getEnvelope().getExchange(),
        "routing_key", delivery.getEnvelope().getRoutingKey());
  }

  /** Returns a letter with its message as the worker had it, as far as the letter tells. */
  static Letter<Delivery> letter(Delivery stored, String source) {
    Map<String, String> headers = headers(stored.getProperties());
    Map<String, String> origin = DeadLetterFormat.origin(headers);
    Delivery message =
        new Delivery(
            rerouted(
                stored.getEnvelope(),
                origin.getOrDefault("exchange", ""),
                origin.getOrDefault("routing_key", source)),
            stored.getProperties().builder().headers(ownHeaders(stored.getProperties())).build(),
            stored.getBody().clone());
    return new StoredLetter<>(message, headers, stored.getBody());
  }

  /** Returns a name for a message that is the same in each of its deliveries. */
  static String digest(Delivery delivery) throws IOException {
    AMQP.BasicProperties properties = delivery.getProperties();
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(
          properties
              .builder()
              .headers(new TreeMap<>(ownHeaders(properties)))
              .build()
              .toFrame(0, delivery.getBody().length)
              .getPayload());
      digest.update(delivery.getEnvelope().getRoutingKey().getBytes(UTF_8));
      return HexFormat.of().formatHex(digest.digest(delivery.getBody()), 0, 10);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  /**
   * Returns a copy for the handler, so that its changes reach neither the next attempt nor the dead
   * letter.
   */
  public static Delivery copy(Delivery delivery) {
    return new Delivery(
        delivery.getEnvelope(),
        delivery.getProperties().builder().build(),
        delivery.getBody().clone());
  }

  /**
   * Returns how often it was delivered, this time included. Only quorum queues count, and their
   * header leaves out the present delivery.
   */
  static int count(Delivery delivery) {
    Map<String, Object> headers = delivery.getProperties().getHeaders();
    return headers != null
            && delivery.getEnvelope().isRedeliver()
            && headers.get("x-delivery-count") instanceof Number earlier
        ? earlier.intValue() + 1
        : 1;
  }

  public static Map<String, String> details(Delivery delivery, boolean withPayload) {
    Map<String, String> details = new LinkedHashMap<>();
    details.put("exchange", delivery.getEnvelope().getExchange());
    details.put("routingKey", delivery.getEnvelope().getRoutingKey());
    details.put("deliveryTag", Long.toString(delivery.getEnvelope().getDeliveryTag()));
    details.put("redelivered", Boolean.toString(delivery.getEnvelope().isRedeliver()));
    if (delivery.getProperties().getMessageId() != null) {
      details.put("messageId", delivery.getProperties().getMessageId());
    }
    if (withPayload) {
      details.put("payload", DeadLetterFormat.preview(delivery.getBody()));
    }
    return details;
  }

  public static Map<String, String> headers(AMQP.BasicProperties properties) {
    Map<String, String> headers = new LinkedHashMap<>();
    if (properties.getHeaders() != null) {
      properties.getHeaders().forEach((name, value) -> headers.put(name, String.valueOf(value)));
    }
    return headers;
  }

  /**
   * Returns the properties for a copy. CC, the expiration and the user id move to {@code
   * x-original-} headers, as the broker would otherwise copy, expire or refuse the message.
   */
  static AMQP.BasicProperties forResending(
      AMQP.BasicProperties original, Map<String, String> ours) {
    Map<String, Object> headers = ownHeaders(original);
    headers.putAll(ours);
    saveOriginal(headers, "cc", headers.remove("CC"));
    saveOriginal(headers, "expiration", original.getExpiration());
    saveOriginal(headers, "user-id", original.getUserId());
    return original
        .builder()
        .headers(headers)
        .expiration(null)
        .userId(null)
        .deliveryMode(PERSISTENT)
        .build();
  }

  /**
   * As {@link #forResending}, but adds no header, so that the copy is no larger than the original.
   */
  static AMQP.BasicProperties bare(AMQP.BasicProperties original) {
    Map<String, Object> headers = ownHeaders(original);
    headers.remove("CC");
    return original
        .builder()
        .headers(headers.isEmpty() ? null : headers)
        .expiration(null)
        .userId(null)
        .deliveryMode(original.getDeliveryMode() == null ? null : PERSISTENT)
        .build();
  }

  private static Map<String, Object> ownHeaders(AMQP.BasicProperties properties) {
    Map<String, Object> headers =
        new LinkedHashMap<>(requireNonNullElse(properties.getHeaders(), Map.of()));
    headers
        .keySet()
        .removeIf(name -> DeadLetterFormat.isMishapHeader(name) || COUNTS.contains(name));
    return headers;
  }

  private static Envelope rerouted(Envelope envelope, String exchange, String routingKey) {
    return new Envelope(envelope.getDeliveryTag(), envelope.isRedeliver(), exchange, routingKey);
  }

  private static void saveOriginal(
      Map<String, Object> headers, String name, @Nullable Object value) {
    if (value != null) {
      headers.put("x-original-" + name, value);
    }
  }
}
