package dev.mishap.worker;

import java.util.List;
import java.util.Map;

/** A dead letter as release 0.1.0 wrote it, which was the same on all three brokers. */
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

  private ReleasedLetter() {}

  static void store(Broker broker, String source) throws Exception {
    broker.send(
        source + "-dlt",
        List.of(BODY),
        Map.of(
            "tenant", "7",
            "mishap_incident", READ.incident(),
            "mishap_code", READ.code(),
            "mishap_exception", READ.exception(),
            "mishap_message", READ.message(),
            "mishap_attempts", "3",
            "mishap_source", READ.source(),
            "mishap_trace", READ.trace()));
  }
}
