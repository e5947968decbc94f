package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.HttpException;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What an integration with a framework needs of core. */
class IntegrationHooksTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void handlerAfterTheRulesLosesToThemAndWinsOverTheException() {
    Mishap mishap =
        Mishap.builder()
            .afterRules(
                incident -> {
                  incident.decide(rule -> rule.status(409));
                  return Flow.CONTINUE;
                })
            .on(IOException.class, rule -> rule.status(502))
            .build();
    assertThat(mishap.handle(new IOException(), Http.JSON).status()).isEqualTo(502);
    assertThat(mishap.handle(HttpException.notFound("none"), Http.JSON).status()).isEqualTo(409);
  }

  @Test
  void dryRunIsAnsweredButReportedToNobodyWhateverTheRulesSay() {
    List<String> reported = new CopyOnWriteArrayList<>();
    Mishap mishap =
        Mishap.builder()
            .on(IOException.class, rule -> rule.status(502).log(true))
            .push(
                Stage.REPORT,
                incident -> {
                  reported.add(incident.id());
                  return Flow.CONTINUE;
                })
            .build();
    Channel question =
        new Channel() {
          @Override
          public Kind kind() {
            return Kind.HTTP;
          }

          @Override
          public String name() {
            return "a question";
          }

          @Override
          public boolean dryRun() {
            return true;
          }
        };
    IOException thrown = new IOException();
    assertThat(mishap.handle(thrown, question).body()).contains("\"status\":502");
    String real = mishap.handle(thrown, Http.JSON).id();
    assertThat(reported).containsExactly(real);
  }

  @Test
  void membersAreConvertedAndMayReplaceStandardOnes() {
    Outcome outcome =
        Mishap.builder()
            .convertMembers(value -> value instanceof Optional<?> some ? some.orElse(null) : value)
            .push(
                Stage.RENDER,
                incident -> {
                  incident.addMember("note", List.of(Optional.of("soon")));
                  incident.replaceMember("instance", Map.of("order", 7));
                  return Flow.CONTINUE;
                })
            .build()
            .handle(new IOException(), Http.JSON);
    assertThat(outcome.body()).contains("\"note\":[\"soon\"]", "\"instance\":{\"order\":7}");
  }

  @Test
  void handlerLeavesAnAnswerToTheContainerButNotAServerErrorsDebugPage() {
    for (boolean debug : new boolean[] {false, true}) {
      Mishap mishap =
          Mishap.builder()
              .debug(debug)
              .push(
                  Stage.RENDER,
                  incident -> {
                    incident.leaveToContainer();
                    return Flow.CONTINUE;
                  })
              .build();
      assertThat(mishap.handle(HttpException.notFound("none"), Http.HTML).containerPage()).isTrue();
      assertThat(mishap.handle(new IOException(), Http.HTML).containerPage()).isEqualTo(!debug);
    }
  }
}
