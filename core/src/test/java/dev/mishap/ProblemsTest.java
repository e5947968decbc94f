package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ProblemsTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private static void oldMethod(Mishap mishap) {
    mishap.problems().deprecated("Use newMethod");
  }

  @Test
  void problemNamesItsCallerAndTheProgramGoesOn() {
    Problems problems = Mishap.create().problems();
    int line = new Throwable().getStackTrace()[0].getLineNumber();
    problems.warning("Stock is low");
    assertThat(log.text())
        .startsWith("WARN")
        .contains("warning at ProblemsTest.java:" + (line + 1), "Stock is low")
        .hasLineCount(1);
    assertThat(problems.last().orElseThrow()).hasMessage("Stock is low");
    assertThat(CompletableFuture.supplyAsync(problems::last).join()).isEmpty();
  }

  @Test
  void workThatIsLeftOpenEndsWithTheWorkAroundIt() {
    Mishap mishap = Mishap.create();
    try (Registration request = mishap.begin()) {
      Registration unused = mishap.begin();
      mishap.problems().notice("Of the request");
    }
    assertThat(mishap.problems().last()).isEmpty();
  }

  @Test
  void deprecationIsReportedOnceForEachCallSite() {
    Mishap mishap = Mishap.create();
    for (int i = 0; i < 3; i++) {
      oldMethod(mishap);
      oldMethod(mishap);
    }
    assertThat(log.events()).hasSize(2);
  }

  @Test
  void thresholdAndPatternsSilence() {
    Problems above =
        Mishap.builder().set("mishap.problems.threshold", "warning").build().problems();
    above.notice("below");
    above.deprecated("below");
    Mishap.builder()
        .set("mishap.problems.ignore", "org.x, dev.*.Problems*")
        .build()
        .problems()
        .warning("ignored");
    Mishap.builder().set("mishap.problems.ignore", "dev.mish").build().problems().notice("heard");
    assertThat(log.messages())
        .filteredOn(message -> message.startsWith("Incident"))
        .singleElement()
        .asString()
        .contains("heard");
  }

  @Test
  void strictModeThrows() {
    assertThatThrownBy(
            () -> oldMethod(Mishap.builder().set("mishap.problems.strict", "true").build()))
        .isInstanceOf(Problem.class)
        .hasMessage("Use newMethod");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void problemsOfARequestAreOnItsDebugPageOnly() {
    Mishap mishap = Mishap.builder().debug(true).build();
    for (String mine : List.of("first", "second")) {
      try (Registration request = mishap.begin()) {
        assertThat(mishap.problems().last()).isEmpty();
        mishap.problems().notice(mine);
        assertThat(mishap.handle(new IOException(), Http.HTML).body())
            .containsPattern(
                "failure</h2><pre class=\"text\">notice at ProblemsTest.java:\\d+: "
                    + mine
                    + "</pre>");
      }
    }
  }
}
