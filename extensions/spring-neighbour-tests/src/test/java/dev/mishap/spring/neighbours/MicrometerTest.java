package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.bank.Bank;
import com.bank.Operations;
import dev.mishap.Mishap;
import dev.mishap.exception.BusinessException;
import dev.mishap.testing.LogCapture;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.net.http.HttpResponse;
import java.util.Collection;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"servlet", "reactive"})
@Tag("ci")
class MicrometerTest {
  private static RunningBank bank;

  @RegisterExtension final LogCapture log = new LogCapture();
  @Parameter String stack;

  @BeforeParameterizedClassInvocation
  static void start(String stack) {
    bank = RunningBank.start(stack, beans -> {}, "--bank.operations=true");
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    bank.close();
  }

  private static SpanData serverSpan(HttpResponse<String> answer) {
    String trace = answer.headers().firstValue("Trace-Id").orElseThrow();
    return await()
        .until(
            () ->
                bank.context().getBean(Bank.Spans.class).exporter().getFinishedSpanItems().stream()
                    .filter(span -> span.getKind() == SpanKind.SERVER)
                    .filter(span -> span.getTraceId().equals(trace))
                    .findAny(),
            Optional::isPresent)
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "POST /transfers/1 {}, token",
    "GET /nowhere, token",
    "GET /balance, nobody",
    "GET /audit, token"
  })
  void answerAndEntryHaveTheRequestsTraceId(String line, String who) throws Exception {
    HttpResponse<String> answer = bank.call(line, who);
    String trace = serverSpan(answer).getTraceId();
    assertThat(answer.body()).contains("\"traceId\":\"" + trace + "\"");
    assertThat(log.only().getFormattedMessage()).contains("traceId=" + trace);
    assertThat(log.only().getMDCPropertyMap()).containsEntry("traceId", trace);
  }

  @Test
  void scheduledMethodsEntryHasItsTraceId() {
    bank.context().getBean(Operations.class).failing.set(true);
    await().until(() -> !log.events().isEmpty());
    assertThat(bank.context().getBean(Bank.Spans.class).exporter().getFinishedSpanItems())
        .filteredOn(span -> span.getEvents().toString().contains("do not balance"))
        .singleElement()
        .satisfies(span -> assertThat(log.text()).contains("traceId=" + span.getTraceId()));
  }

  @Test
  void applicationsOwnServerErrorGetsTheTraceIdAsAHeader() throws Exception {
    HttpResponse<String> answer = bank.call("GET /handled", "token");
    assertThat(answer.body()).isEqualTo("Try later");
    assertThat(log.only().getFormattedMessage()).contains(serverSpan(answer).getTraceId());
  }

  @Test
  void spanHasTheMaskedExceptionOnceAndMetricsItsClass() throws Exception {
    SpanData span = serverSpan(bank.call("POST /transfers/1 {}", "token"));
    assertThat(span.getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
    assertThat(span.getEvents()).hasSize(1);
    assertThat(span.getEvents().get(0).getAttributes().asMap().values())
        .contains("java.lang.IllegalStateException", "The ledger refused password=********");
    assertThat(
            bank.context().getBean(Bank.Spans.class).exporter().getFinishedSpanItems().toString())
        .contains("secured request")
        .doesNotContain(Bank.SECRET);
    await()
        .untilAsserted(
            () ->
                assertThat(bank.call("GET /actuator/prometheus", "nobody").body())
                    .containsPattern(
                        "http_server_requests_seconds_count.*exception=\"IllegalStateException\".*status=\"500\""));
  }

  @Test
  void incidentsAreCountedExactlyInABoundedNumberOfSeries() throws Exception {
    bank.call("GET /coded/FIRST", "token");
    Mishap mishap = bank.context().getBean(Mishap.class);
    mishap.problems().notice("Not a failure");
    for (int i = 0; i < 2_000; i++) {
      mishap.report(new BusinessException("ORDER." + i, "No"));
    }
    bank.call("GET /coded/FIRST", "token");
    assertThat(bank.call("GET /actuator/prometheus", "nobody").body())
        .contains(
            "mishap_incidents_total{channel=\"http\",code=\"FIRST\",status=\"400\"} 2.0",
            "mishap_incidents_total{channel=\"report\",code=\"other\",status=\"400\"}",
            "mishap_incidents_total{channel=\"report\",code=\"none\",status=\"none\"} 1.0");
    Collection<Counter> reported =
        bank.context()
            .getBean(MeterRegistry.class)
            .get("mishap.incidents")
            .tags("channel", "report", "status", "400")
            .counters();
    assertThat(reported).hasSizeBetween(400, 501);
    assertThat(reported.stream().mapToDouble(Counter::count).sum()).isEqualTo(2_000);
  }
}
