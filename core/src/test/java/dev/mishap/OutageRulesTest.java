package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OutageRulesTest {
  private static final String RULE = "mishap.rule.java.io.IOException.";

  @RegisterExtension final LogCapture log = new LogCapture();

  /** The ninth attempt at a message. */
  private record Ninth(Duration outage, boolean lastDelivery) implements Channel {
    @Override
    public Kind kind() {
      return Kind.QUEUE;
    }

    @Override
    public String name() {
      return "orders";
    }

    @Override
    public int attempt() {
      return 9;
    }

    @Override
    public Map<String, String> letterHeaders() {
      return Map.of("mishap_group", "g".repeat(100));
    }
  }

  private static Outcome after(Duration outage, Mishap.Builder builder) {
    return builder.build().handle(new IOException("x".repeat(9000)), new Ninth(outage, false));
  }

  private static Mishap.Builder outages() {
    return Mishap.builder().on(IOException.class, Rule::outage);
  }

  @Test
  void outageIsARetryInTheTrailAndOnlyItsStartIsLogged() {
    List<Decision> trail = new ArrayList<>();
    Outcome first =
        after(
            null,
            outages()
                .push(
                    Stage.REPORT,
                    incident -> {
                      trail.addAll(incident.trail());
                      return Flow.CONTINUE;
                    }));
    Outcome later = after(Duration.ofDays(400), outages());
    assertThat(List.of(first, later))
        .allMatch(outcome -> outcome.outage() && outcome.action() == Action.RETRY);
    assertThat(later.delay()).isBetween(Duration.ofSeconds(15), Duration.ofSeconds(30));
    assertThat(trail)
        .anyMatch(
            decision ->
                decision.field().equals("queue") && decision.value().equals("RETRY (outage)"));
    assertThat(log.only().getThrowableProxy()).isNotNull();
  }

  @Test
  void limitOfTheRuleWinsOverTheGeneralOne() {
    Mishap.Builder limited = outages().set("mishap.retry.outage-limit", "1m");
    assertThat(after(Duration.ofSeconds(59), limited).outage()).isTrue();
    assertThat(after(Duration.ofSeconds(60), limited).action()).isEqualTo(Action.DEAD_LETTER);
    assertThat(after(Duration.ofHours(9), limited.set(RULE + "outage-limit", "0")).outage())
        .isTrue();
    assertThatThrownBy(
            () ->
                Mishap.builder()
                    .on(IOException.class, rule -> rule.outage(Duration.ofSeconds(-1)))
                    .build())
        .hasMessageContaining("outage limit");
  }

  @Test
  void settingTurnsItOnAndOffAndRetryDoesNotUndoIt() {
    assertThat(after(null, Mishap.builder().set(RULE + "outage", "false")).outage()).isFalse();
    for (List<String> order : List.of(List.of("outage", "retry"), List.of("retry", "outage"))) {
      Mishap.Builder builder = Mishap.builder();
      order.forEach(field -> builder.set(RULE + field, "true"));
      assertThat(after(null, builder).outage()).isTrue();
    }
  }

  @Test
  void outageMeansNothingOnAnotherPort() {
    Outcome outcome =
        outages().build().handle(new IOException(), Channel.of(Channel.Kind.HTTP, "GET /"));
    assertThat(outcome.outage()).isFalse();
    assertThat(outcome.status()).isEqualTo(500);
  }

  @Test
  void lastDeliveryIsADeadLetterWhosePortsHeadersShareTheBudget() {
    Outcome outcome =
        outages()
            .set("mishap.limit.headers", "1KiB")
            .build()
            .handle(new IOException("x".repeat(9000)), new Ninth(null, true));
    assertThat(outcome.action()).isEqualTo(Action.DEAD_LETTER);
    assertThat(outcome.headers()).containsKeys("mishap_group", "mishap_trace");
    assertThat(
            outcome.headers().entrySet().stream()
                .mapToInt(header -> (header.getKey() + header.getValue()).getBytes(UTF_8).length)
                .sum())
        .isBetween(900, 1024);
  }
}
