package com.example.services;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.services.Visit.Call;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.LocalPostgres;
import io.opentelemetry.proto.trace.v1.Span;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Sends the same requests to the services with and without the starter, and compares what comes
 * out. The full check uses PostgreSQL, and also runs the services as processed ahead of time.
 */
@ParameterizedClass
@MethodSource("builds")
@Tag("ci")
class ServicesTest {
  private static final boolean FULL_CHECK = Boolean.getBoolean("services.full");
  private static final String SECRET = "ps[0-9a-f]{32}";

  private static Visit with;
  private static Visit without;

  @Parameter String build;

  static List<String> builds() {
    return FULL_CHECK ? List.of("plain", "aot") : List.of("plain");
  }

  @BeforeAll
  static void visitWithout() throws Exception {
    without = visit("without", false);
  }

  @BeforeParameterizedClassInvocation
  static void visitWith(String build) throws Exception {
    with = visit(build, true);
    assertThat(with.logs().toString().contains("Starting AOT-processed"))
        .isEqualTo(build.equals("aot"));
  }

  private static Visit visit(String name, boolean withMishap) throws Exception {
    if (!FULL_CHECK) {
      return Visit.to(name, withMishap, service -> List.of());
    }
    try (LocalPostgres postgres = new LocalPostgres()) {
      Map<String, String> urls =
          Map.of(
              "orders", postgres.createDatabase("orders"),
              "inventory", postgres.createDatabase("inventory"));
      return Visit.to(
          name,
          withMishap,
          service ->
              List.of(
                  "-Dspring.datasource.url=" + urls.get(service),
                  "-Dspring.aot.enabled=" + name.equals("aot")));
    }
  }

  static Stream<Call> successes() {
    return Stream.of(Call.values()).filter(call -> call.status < 400);
  }

  static Stream<Call> failures() {
    return Stream.of(Call.values()).filter(call -> call.status >= 400);
  }

  private static String withoutPortsAndTimes(Object text) {
    return text.toString().replaceAll("127\\.0\\.0\\.1:\\d+|\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z", "");
  }

  private static String headers(HttpResponse<String> answer, String ignored) {
    // The order of the methods in Allow differs from one start to the next.
    Map<String, Set<String>> kept = new TreeMap<>();
    answer
        .headers()
        .map()
        .forEach(
            (name, values) ->
                kept.put(name, new TreeSet<>(List.of(String.join(", ", values).split(", ", -1)))));
    kept.keySet().removeIf(name -> name.matches("(?i)date|" + ignored));
    return withoutPortsAndTimes(kept);
  }

  private static String id(Call call) {
    return with.answers().get(call).headers().firstValue("Incident-Id").orElseThrow();
  }

  private static String logger(JsonNode entry) {
    return entry.path("logger_name").asText(entry.at("/log/logger").asText());
  }

  private static String trace(JsonNode entry) {
    return entry.path("stack_trace").asText(entry.at("/error/stack_trace").asText());
  }

  @ParameterizedTest
  @MethodSource("successes")
  void successIsTheSame(Call call) {
    HttpResponse<String> ours = with.answers().get(call);
    HttpResponse<String> plain = without.answers().get(call);
    assertThat(ours.statusCode()).isEqualTo(plain.statusCode()).isEqualTo(call.status);
    assertThat(headers(ours, "")).isEqualTo(headers(plain, ""));
    assertThat(withoutPortsAndTimes(ours.body())).isEqualTo(withoutPortsAndTimes(plain.body()));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void failureKeepsItsStatusAndHeadersAndGainsAProblem(Call call) throws Exception {
    HttpResponse<String> ours = with.answers().get(call);
    HttpResponse<String> plain = without.answers().get(call);
    assertThat(ours.statusCode()).isEqualTo(plain.statusCode()).isEqualTo(call.status);
    String ofTheBody =
        "incident-id|trace-id|content-.*|transfer-encoding|cache-control|pragma|expires|vary|connection";
    assertThat(headers(ours, ofTheBody)).isEqualTo(headers(plain, ofTheBody));
    JsonNode problem = new ObjectMapper().readTree(ours.body());
    assertThat(problem.path("instance").asText()).isEqualTo("urn:uuid:" + id(call));
    assertThat(problem.path("traceId").asText()).isEqualTo(call.traceId());
    assertThat(ours.body()).doesNotContainPattern("Exception|com\\.example|purchase|" + SECRET);
  }

  @ParameterizedTest
  @MethodSource("failures")
  void idLeadsToOneEntryWithItsTraceAndUser(Call call) {
    List<JsonNode> entries =
        with.logs().stream()
            .filter(entry -> entry.path("incident").asText().equals(id(call)))
            .toList();
    assertThat(entries).hasSize(1).isSubsetOf(with.logsOf(call));
    assertThat(entries.get(0).at("/log/level").asText())
        .isEqualTo(call.status < 500 ? "INFO" : "ERROR");
    assertThat(entries.get(0).path("message").asText().contains("user=ada"))
        .isEqualTo(call.status != 401);
  }

  @ParameterizedTest
  @EnumSource(Call.class)
  void otherLoggersSayTheSameButForTheFailureItself(Call call) {
    Function<Visit, List<String>> others =
        visit ->
            visit.logsOf(call).stream()
                .map(ServicesTest::logger)
                .filter(name -> !name.matches("dev\\.mishap|.*HandlerExceptionResolver"))
                .toList();
    assertThat(others.apply(with)).isEqualTo(others.apply(without));
  }

  @Test
  void everyTraceThatPlainBootLogsIsStillLogged() {
    List<String> ours = traces(with);
    assertThat(ours).hasSize(5);
    // Tomcat logs only the root cause, so that is looked for among the causes.
    assertThat(traces(without))
        .hasSameSizeAs(ours)
        .allSatisfy(
            plain -> {
              String type = plain.substring(0, plain.indexOf(':'));
              String site = plain.lines().filter(line -> line.startsWith("\tat ")).toList().get(0);
              assertThat(ours).anyMatch(trace -> trace.contains(type) && trace.contains(site));
            });
  }

  private static List<String> traces(Visit visit) {
    return visit.logs().stream().map(ServicesTest::trace).filter(text -> !text.isEmpty()).toList();
  }

  @Test
  void entryNamesTheApplicationsExceptionWithItsMdcAndNoSecret() {
    JsonNode entry = with.logsOf(Call.SUPPLIER_DOWN).get(0);
    assertThat(entry.at("/error/type").asText()).isEqualTo("java.io.IOException");
    assertThat(entry.at("/client/ip").asText()).isEqualTo("127.0.0.1");
    assertThat(entry.toString()).contains("api_key=********").doesNotContainPattern(SECRET);
  }

  @Test
  void traceIdLeadsFromTheCallersAnswerToTheBugInTheOtherService() {
    assertThat(with.logsOf(Call.BUG_IN_INVENTORY))
        .map(ServicesTest::trace)
        .anyMatch(trace -> trace.matches("(?s).*ArithmeticException.*Stock\\.reserve.*"));
  }

  @Test
  void metricsAreTheSameAndCountTheIncidents() {
    Function<Visit, List<String>> requests =
        visit ->
            visit.metrics().stream()
                .filter(line -> line.matches("\\w+ http_(server|client)_requests_seconds_count.*"))
                .toList();
    assertThat(requests.apply(with)).containsExactlyInAnyOrderElementsOf(requests.apply(without));
    Function<Visit, List<String>> names =
        visit ->
            visit.metrics().stream()
                .map(line -> line.replaceFirst("(\\w+ \\w+).*", "$1"))
                .filter(name -> !name.contains("jvm_gc"))
                .distinct()
                .toList();
    assertThat(names.apply(with)).containsAll(names.apply(without));
    assertThat(Visit.sum(with.metrics(), "orders mishap_incidents_total{channel=\"http\""))
        .isEqualTo((double) failures().count());
    assertThat(with.metrics())
        .contains(
            "orders mishap_incidents_total{channel=\"http\",code=\"ORDER.NOT_FOUND\",status=\"404\"} 1.0",
            "inventory mishap_incidents_total{channel=\"http\",code=\"none\",status=\"500\"} 1.0",
            "orders mishap_incidents_total{channel=\"report\",code=\"none\",status=\"500\"} 1.0");
  }

  private static String outline(Span span) {
    return span.getKind()
        + " "
        + span.getName()
        + " "
        + span.getStatus().getCode()
        + span.getEventsList().stream()
            .filter(event -> span.getKind() != Span.SpanKind.SPAN_KIND_INTERNAL)
            .flatMap(event -> event.getAttributesList().stream())
            .filter(attribute -> attribute.getKey().equals("exception.type"))
            .map(attribute -> attribute.getValue().getStringValue())
            .toList();
  }

  @ParameterizedTest
  @EnumSource(Call.class)
  void spansAreTheSame(Call call) {
    Function<Visit, List<String>> outlines =
        visit -> visit.spansOf(call).stream().map(ServicesTest::outline).toList();
    // Plain Boot has more of Spring Security's spans, as it dispatches a failure again to /error.
    assertThat(outlines.apply(with))
        .isNotEmpty()
        .isSubsetOf(outlines.apply(without))
        .containsAll(
            outlines.apply(without).stream()
                .filter(span -> call.status < 400 || !span.matches(".*INTERNAL.*UNSET.*"))
                .toList());
  }

  @Test
  void noSpanHasTheSecret() {
    assertThat(without.spans().toString()).containsPattern(SECRET);
    assertThat(with.spans().toString()).doesNotContainPattern(SECRET);
  }

  @Test
  void sentryGetsEachBugOnceMaskedAndUnderItsId() {
    Function<Visit, List<String>> bugs =
        visit ->
            visit.sentry().stream()
                .map(
                    event -> event.path("transaction") + " " + event.at("/exception/values/0/type"))
                .toList();
    // Without Mishap, Sentry also gets the root cause that Tomcat logs, with no transaction.
    assertThat(bugs.apply(with))
        .containsExactlyInAnyOrderElementsOf(
            bugs.apply(without).stream().filter(bug -> !bug.startsWith(" ")).toList());
    assertThat(with.sentry())
        .map(event -> event.path("event_id").asText())
        .containsAll(
            failures()
                .filter(call -> call.status == 500)
                .map(call -> id(call).replace("-", ""))
                .toList());
    assertThat(without.sentry().toString()).containsPattern(SECRET);
    assertThat(with.sentry().toString()).doesNotContainPattern(SECRET);
  }
}
