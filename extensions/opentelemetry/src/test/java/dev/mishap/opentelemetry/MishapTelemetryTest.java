package dev.mishap.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Collector;
import dev.mishap.testing.LogCapture;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Scope;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.data.StatusData;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.EOFException;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MishapTelemetryTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @CsvSource({
    "HTTP, status, 500, INFO, true",
    "HTTP, log, false, ERROR, true",
    "HTTP, status, 404, ERROR, false",
    "HTTP, redirect, /login, ERROR, false",
    "CLI, exit-code, 64, INFO, true",
    "QUEUE, retry, false, WARN, true",
    "QUEUE, retry, true, DEBUG, true",
    "QUEUE, discard, true, ERROR, false",
    "THREAD, status, 404, INFO, true",
    "TASK, status, 404, INFO, true",
    "REPORT, status, 500, ERROR, false"
  })
  void spanStatusFollowsTheOutcomeAndNotTheLevel(
      Channel.Kind kind, String field, String value, String level, boolean failed) {
    InMemorySpanExporter spans = InMemorySpanExporter.create();
    try (OpenTelemetrySdk sdk =
        OpenTelemetrySdk.builder()
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(spans))
                    .build())
            .build()) {
      Mishap mishap =
          MishapTelemetry.addTo(Mishap.builder(), sdk)
              .set("mishap.rule.java.io.IOException." + field, value)
              .set("mishap.rule.java.io.IOException.level", level)
              .set("mishap.crash.folder", "target")
              .build();
      Span span = sdk.getTracer("test").spanBuilder("work").startSpan();
      try (Scope current = span.makeCurrent()) {
        mishap.handle(new IOException("token=zq9" + "Plant"), Channel.of(kind, "work"));
      }
      span.end();
      SpanData data = spans.getFinishedSpanItems().get(0);
      assertThat(data.getStatus())
          .isEqualTo(
              failed ? StatusData.create(StatusCode.ERROR, "token=********") : StatusData.unset());
      assertThat(data.getAttributes().get(AttributeKey.stringKey("error.type")))
          .isEqualTo(failed ? "java.io.IOException" : null);
    }
  }

  @Test
  void spanCounterLogAndAnswerTellOfTheIncidentOnceThoughAddedTwice() throws IOException {
    InMemoryMetricReader metrics = InMemoryMetricReader.create();
    try (Collector collector = new Collector();
        OpenTelemetrySdk sdk =
            OpenTelemetrySdk.builder()
                .setMeterProvider(SdkMeterProvider.builder().registerMetricReader(metrics).build())
                .setTracerProvider(
                    SdkTracerProvider.builder()
                        .addSpanProcessor(
                            BatchSpanProcessor.builder(
                                    OtlpHttpSpanExporter.builder()
                                        .setEndpoint(
                                            "http://127.0.0.1:" + collector.port() + "/v1/traces")
                                        .build())
                                .build())
                        .build())
                .build()) {
      Mishap.Builder once = MishapTelemetry.addTo(Mishap.builder().skip(EOFException.class), sdk);
      Mishap mishap = MishapTelemetry.addTo(once, sdk).build();
      Channel request = Channel.of(Channel.Kind.HTTP, "GET /");
      Span span = sdk.getTracer("test").spanBuilder("request").startSpan();
      Outcome outcome;
      try (Scope current = span.makeCurrent()) {
        outcome =
            mishap.handle(
                new TechnicalException(
                    "DB.DOWN", "password=hunter2", new IOException("secret=hunter2")),
                request);
        mishap.handle(new EOFException(), Channel.of(Channel.Kind.REPORT, ""));
      }
      span.end();
      sdk.getSdkTracerProvider().forceFlush().join(20, TimeUnit.SECONDS);

      assertThat(outcome.body()).contains("\"traceId\":\"" + span.getSpanContext().getTraceId());
      assertThat(log.text()).contains(span.getSpanContext().getTraceId());
      assertThat(collector.bodies())
          .singleElement()
          .asString()
          .containsOnlyOnce(outcome.id())
          .contains("password=********", "Caused by: java.io.IOException")
          .doesNotContain("hunter2", "EOFException");
      assertThat(
              metrics.collectAllMetrics().stream()
                  .filter(metric -> metric.getName().equals("mishap.incidents"))
                  .flatMap(metric -> metric.getLongSumData().getPoints().stream())
                  .map(point -> point.getValue() + " " + point.getAttributes()))
          .containsExactly("1 {mishap.channel=\"http\", mishap.code=\"DB.DOWN\"}");
      assertThat(mishap.handle(new IOException(), request).body()).doesNotContain("traceId");
    }
  }
}
