package dev.mishap.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.Action;
import dev.mishap.Mishap;
import dev.mishap.Problem;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

class MishapExtensionTest {
  @RegisterExtension
  final MishapExtension errors =
      MishapExtension.of(
          () ->
              Mishap.builder()
                  .on(
                      EOFException.class,
                      rule ->
                          rule.status(404)
                              .exitCode(66)
                              .code("GONE")
                              .exposeMessage()
                              .header("X-A", "1")
                              .log(false)));

  private static void fail() throws IOException {
    throw new EOFException("No order 7");
  }

  private static void die() throws InterruptedException {
    Thread thread =
        new Thread(
            () -> {
              throw new IllegalStateException("boom");
            });
    thread.start();
    thread.join();
  }

  @Test
  void everyChannelCanBeAssertedOnAndIsRecorded() {
    errors
        .overHttp(MishapExtensionTest::fail)
        .hasStatus(404)
        .hasCode("GONE")
        .hasHeader("x-a", "1")
        .bodyContains("No order 7")
        .bodyDoesNotContain("EOF");
    errors.onCommandLine(MishapExtensionTest::fail).hasExitCode(66).bodyContains("error: ");
    errors.onQueue(MishapExtensionTest::fail).hasAction(Action.DEAD_LETTER);
    assertThat(errors.incidents())
        .extracting(incident -> incident.kind() + " " + incident.status())
        .containsExactly("HTTP 404", "CLI 404", "QUEUE 404");
  }

  @Test
  void everyAssertionCanFail() {
    OutcomeAssert outcome = errors.overHttp(MishapExtensionTest::fail);
    assertThatThrownBy(() -> outcome.hasStatus(500))
        .hasMessage("Expected status <500>, but it was <404>")
        .hasCauseInstanceOf(EOFException.class);
    for (Runnable wrong :
        List.<Runnable>of(
            () -> outcome.hasExitCode(1),
            () -> outcome.hasCode("X"),
            () -> outcome.hasAction(Action.RETRY),
            () -> outcome.hasHeader("X-B", "1"),
            () -> outcome.bodyContains("EOF"),
            () -> outcome.bodyDoesNotContain("order"),
            () -> errors.overHttp(() -> {}))) {
      assertThatThrownBy(wrong::run).isInstanceOf(AssertionError.class);
    }
  }

  @Test
  void expectedBackgroundFailureAndDeprecationPass(Mishap mishap) throws InterruptedException {
    die();
    mishap.problems().deprecated("Use another");
    assertThat(errors.expectBackgroundFailure(IllegalStateException.class)).hasMessage("boom");
    assertThat(errors.expectDeprecation("another").severity())
        .isEqualTo(Problem.Severity.DEPRECATION);
  }

  @Test
  void unnoticedOnesFailTheirTest() {
    assertThat(
            EngineTestKit.engine("junit-jupiter")
                .selectors(DiscoverySelectors.selectClass(Careless.class))
                .configurationParameter(
                    "junit.jupiter.conditions.deactivate", "org.junit.*DisabledCondition")
                .execute()
                .testEvents()
                .failed()
                .map(
                    event ->
                        event
                            .getRequiredPayload(TestExecutionResult.class)
                            .getThrowable()
                            .orElseThrow()
                            .getCause()
                            .getMessage()))
        .containsExactlyInAnyOrder("boom", "Use another");
  }

  @org.junit.jupiter.api.Disabled("Fails on purpose, inside unnoticedOnesFailTheirTest")
  @ExtendWith(MishapExtension.class)
  static class Careless {
    @Test
    void thread() throws InterruptedException {
      die();
    }

    @Test
    void deprecation(Mishap mishap) {
      mishap.problems().deprecated("Use another");
    }
  }
}
