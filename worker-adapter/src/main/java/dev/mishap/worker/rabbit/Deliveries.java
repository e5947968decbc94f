package dev.mishap.worker.rabbit;

import static java.util.Objects.requireNonNullElse;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Delivery;
import dev.mishap.worker.internal.DeadLetterFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads deliveries, and prepares their properties to be sent on. */
final class Deliveries {
  private static final int PERSISTENT = 2;

  private Deliveries() {}

  /** Whatever the handler changes, the next attempt and the dead letter get the original. */
  static Delivery copy(Delivery delivery) {
    return new Delivery(
        delivery.getEnvelope(),
        delivery.getProperties().builder().build(),
        delivery.getBody().clone());
  }

  /** Only quorum queues count, and they leave out the delivery in hand. */
  static int count(Delivery delivery) {
    Map<String, Object> headers = delivery.getProperties().getHeaders();
    return headers != null
            && delivery.getEnvelope().isRedeliver()
            && headers.get("x-delivery-count") instanceof Number earlier
        ? earlier.intValue() + 1
        : 1;
  }

  static Map<String, String> details(Delivery delivery, boolean withPayload) {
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

  static Map<String, String> headers(AMQP.BasicProperties properties) {
    Map<String, String> headers = new LinkedHashMap<>();
    if (properties.getHeaders() != null) {
      properties.getHeaders().forEach((name, value) -> headers.put(name, String.valueOf(value)));
    }
    return headers;
  }

  /** Sets aside what the broker would act on again: it would copy, expire or refuse the message. */
  static AMQP.BasicProperties forResending(
      AMQP.BasicProperties original, Map<String, String> ours) {
    Map<String, Object> headers =
        new LinkedHashMap<>(requireNonNullElse(original.getHeaders(), Map.of()));
    headers.keySet().removeIf(DeadLetterFormat::isOurs);
    headers.putAll(ours);
    keep(headers, "cc", headers.remove("CC"));
    keep(headers, "expiration", original.getExpiration());
    keep(headers, "user-id", original.getUserId());
    return original
        .builder()
        .headers(headers)
        .expiration(null)
        .userId(null)
        .deliveryMode(PERSISTENT)
        .build();
  }

  private static void keep(Map<String, Object> headers, String name, @Nullable Object value) {
    if (value != null) {
      headers.put("x-original-" + name, value);
    }
  }
}
