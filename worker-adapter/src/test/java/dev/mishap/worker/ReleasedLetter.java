package dev.mishap.worker;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What released workers left in their brokers. Add to it, but never change it. */
final class ReleasedLetter {
  static final String BODY = "{\"order\":7,\"name\":\"Zoë\"}";

  static final DeadLetter READ =
      new DeadLetter(
          "01a29a7e-8114-7c47-a633-8a8e82521cbc",
          "SHIP.DOWN",
          "dev.mishap.exception.TechnicalException",
          "No carrier for Zoë",
          3,
          "orders",
          """
          dev.mishap.exception.TechnicalException: No carrier for Zoë
          \tat com.acme.Shipping.ship(Shipping.java:42)
          Caused by: java.io.IOException: Connection reset
          \tat com.acme.Carrier.call(Carrier.java:17)
          \t... 1 more
          """);

  /**
   * The metadata that 0.2.0 left in Kafka when a partition's first record had killed it 4 times.
   */
  static final String KAFKA_CRASH_MARKER = "mishap:3:1:busy";

  /**
   * Where 0.2.0 left two marks when {@link #BODY}, persistent and with the header tenant=7, had
   * killed it 3 times in the queue "killer".
   */
  static final String RABBIT_CRASH_QUEUE = "killer-crash-069d98dbb4951745744a";

  static final Map<String, Object> RABBIT_CRASH_QUEUE_ARGUMENTS =
      Map.of("x-queue-type", "classic", "x-expires", 604_800_000L);

  private ReleasedLetter() {}

  /** Stores a letter as 0.1.0 wrote it, which was the same on all three brokers. */
  static void store(Broker broker, String source) throws Exception {
    broker.send(source + "-dlt", List.of(BODY), headers(READ.source()));
  }

  /** Stores a letter as 0.2.0 wrote it, and returns the origin that it tells of. */
  static Map<String, String> storeWithOrigin(Broker broker, String source, String destination)
      throws Exception {
    Map<String, String> origin =
        switch (broker.client()) {
          case KAFKA ->
              Map.of(
                  "topic", source,
                  "group", source,
                  "partition", "0",
                  "offset", "0",
                  "timestamp", "1798217091307");
          case RABBIT -> Map.of("queue", source, "exchange", "", "routing_key", source);
          case ARTEMIS, CLASSIC ->
              Map.of(
                  "queue", source,
                  "message_id", "ID:88d670dc-0082-11f2-88af-02fc00000001",
                  "timestamp", "1798217104341");
        };
    Map<String, String> headers = new HashMap<>(headers(source));
    origin.forEach((name, value) -> headers.put("mishap_" + name, value));
    broker.send(destination, List.of(BODY), headers);
    return origin;
  }

  private static Map<String, String> headers(String source) {
    return Map.of(
        "tenant", "7",
        "mishap_incident", READ.incident(),
        "mishap_code", READ.code(),
        "mishap_exception", READ.exception(),
        "mishap_message", READ.message(),
        "mishap_attempts", "3",
        "mishap_source", source,
        "mishap_trace", READ.trace());
  }
}
