package dev.mishap.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Collector;
import dev.mishap.testing.LogCapture;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.io.EOFException;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MishapTelemetryTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void spanCounterAndAnswerAllTellOfTheIncident() throws IOException {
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
      Mishap mishap = MishapTelemetry.addTo(Mishap.builder().skip(EOFException.class), sdk).build();
      Channel request = Channel.of(Channel.Kind.HTTP, "GET /");
      Span span = sdk.getTracer("test").spanBuilder("request").startSpan();
      Outcome outcome;
      try (Scope current = span.makeCurrent()) {
        outcome =
            mishap.handle(
                new TechnicalException(
                    "DB.DOWN", "password=hunter2", new IOException("secret=hunter2")),
                request);
        mishap.handle(new EOFException(), request);
      }
      span.end();
      sdk.getSdkTracerProvider().forceFlush().join(20, TimeUnit.SECONDS);

      assertThat(outcome.body()).contains("\"traceId\":\"" + span.getSpanContext().getTraceId());
      assertThat(collector.bodies())
          .singleElement()
          .asString()
          .contains(outcome.id(), "password=********", "Caused by: java.io.IOException")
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
