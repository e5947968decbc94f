package com.traced;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.testing.ChildJvm;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs one application beside each way to have OpenTelemetry, and reads what it exports. */
@Tag("ci")
class TelemetryTest {
  private static final String BOOTS_STARTER =
      " boot-opentelemetry micrometer-tracing registry-otlp";
  private static final String THEIR_STARTER = " opentelemetry-spring-";
  private static final String MVC = " tomcat servlet-4 webmvc";

  private final OtlpMock collector = new OtlpMock();
  private String printed;

  @TempDir Path folder;

  TelemetryTest() throws IOException {}

  @AfterEach
  void stop() {
    collector.close();
  }

  @Test
  void agent() throws Exception {
    run(
        child(BOOTS_STARTER + THEIR_STARTER)
            .option("-javaagent:target/opentelemetry-javaagent.jar"),
        "/thrown",
        "/later",
        "/handled",
        "Health/Check");
    assertThat(text(span("/thrown").getAttributesList(), "error.type")).isEqualTo("500");
    assertThat(text(span("Health/Check").getAttributesList(), "error.type"))
        .isEqualTo("java.lang.IllegalStateException");
  }

  @Test
  void theirStarterOnMvcWithItsBridgeFromMicrometer() throws Exception {
    run(
        child(BOOTS_STARTER).option("-Dotel.instrumentation.micrometer.enabled=true"),
        "/thrown",
        "/later",
        "/handled");
  }

  @Test
  void theirStarterOnWebFlux() throws Exception {
    run(child(BOOTS_STARTER + MVC), "/thrown", "/later", "/handled", "inner");
  }

  @Test
  void bootsStarter() throws Exception {
    run(child(THEIR_STARTER), "/thrown", "/later", "/handled", "Health/Check", "tick");
  }

  private ChildJvm child(String absent) {
    ChildJvm child =
        new ChildJvm(Traced.class)
            .option(
                "-Dserver.address=127.0.0.1",
                "-Dserver.port=0",
                "-Dspring.grpc.server.address=127.0.0.1",
                "-Dspring.grpc.server.port=0",
                "-Dspring.grpc.server.health.enabled=false",
                "-Dotel.exporter.otlp.endpoint=" + collector.url(),
                "-Dotel.logs.exporter=none",
                "-Dotel.bsp.schedule.delay=100",
                "-Dmanagement.tracing.sampling.probability=1",
                "-Dmanagement.opentelemetry.tracing.export.schedule-delay=100ms",
                "-Dmanagement.opentelemetry.tracing.export.otlp.endpoint="
                    + (collector.url() + "/v1/traces"),
                "-Dmanagement.otlp.metrics.export.url=" + collector.url() + "/v1/metrics");
    Stream.of(absent.strip().split(" ", -1)).forEach(child::without);
    return child;
  }

  /** Checks that the spans whose names end like these have their failure once, and masked. */
  private void run(ChildJvm child, String... names) throws Exception {
    Path output = folder.resolve("output");
    Process process =
        child.command().redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      await()
          .atMost(3, MINUTES)
          .until(() -> !process.isAlive() || Stream.of(names).allMatch(name -> span(name) != null));
      process.getOutputStream().close();
      assertThat(process.waitFor(2, MINUTES)).isTrue();
      printed = Files.readString(output);
      assertThat(process.exitValue()).as(printed).isZero();
    } finally {
      process.destroyForcibly();
    }
    for (String name : names) {
      assertOneMaskedFailure(span(name));
    }
    for (String path : List.of("/thrown", "/later")) {
      String trace = HexFormat.of().formatHex(span(path).getTraceId().toByteArray());
      assertThat(printed).contains(path + " [" + trace + "]");
    }
    assertThat(countedRequests()).isEqualTo(4);
  }

  private static void assertOneMaskedFailure(Span span) {
    assertThat(span.toString()).doesNotContain(Traced.SECRET);
    assertThat(span.getStatus().getCode()).isEqualTo(Status.StatusCode.STATUS_CODE_ERROR);
    assertThat(span.getEventsList())
        .filteredOn(event -> event.getName().equals("exception"))
        .extracting(event -> text(event.getAttributesList(), "exception.message"))
        .as(span.getName())
        .singleElement()
        .asString()
        .endsWith("token=********");
  }

  /** Adds up the last value of each series, whether it is Micrometer's or OpenTelemetry's. */
  private double countedRequests() {
    Map<List<KeyValue>, Double> series = new HashMap<>();
    collector.metrics.stream()
        .filter(metric -> metric.getName().equals("mishap.incidents"))
        .flatMap(metric -> metric.getSum().getDataPointsList().stream())
        .filter(point -> point.getAttributesList().toString().contains("http"))
        .forEach(point -> series.put(point.getAttributesList(), value(point)));
    return series.values().stream().mapToDouble(each -> each).sum();
  }

  private static double value(NumberDataPoint point) {
    return point.hasAsInt() ? (double) point.getAsInt() : point.getAsDouble();
  }

  private Span span(String name) {
    return collector.spans.stream()
        .filter(span -> span.getKind() != Span.SpanKind.SPAN_KIND_CLIENT)
        .filter(span -> span.getName().endsWith(name))
        .findFirst()
        .orElse(null);
  }

  private static String text(List<KeyValue> attributes, String key) {
    return attributes.stream()
        .filter(each -> each.getKey().equals(key))
        .map(each -> each.getValue().getStringValue())
        .findFirst()
        .orElse(null);
  }
}
