package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Which frame gets which values. */
@ParameterizedClass
@MethodSource("dev.mishap.testing.ChildJvm#jdks")
class FramesTest {
  @TempDir static Path classes;
  private static Map<String, String> shown;
  private final String jdk;

  FramesTest(String jdk) {
    this.jdk = jdk;
  }

  @BeforeAll
  static void compile() {
    Program.compile(classes, "-g", "Show", "Frames");
  }

  @BeforeParameterizedClassInvocation
  static void run(String jdk) throws Exception {
    ChildJvm.Result result = Program.withAgent(classes, "com.acme.Frames").on(jdk).run();
    assertThat(result.err()).doesNotContain("mishap-agent");
    shown = Program.sections(result);
  }

  @Test
  void everyTraceAndAllOutputAreAsWithoutTheAgent() throws Exception {
    ChildJvm plain = new ChildJvm("com.acme.Frames").withClassPath(classes).on(jdk);
    ChildJvm.Result without = plain.option("-Dtraces=true").run();
    assertThat(without.out()).contains("because \"text\" is null", "Caused by");
    assertThat(plain.option(Program.AGENT).run()).isEqualTo(without);
  }

  @Test
  void onlyTheVariablesThatHaveAValueAtTheLineAreShown() {
    assertThat(shown.get("scopes")).isEqualTo("scopes [count = 5, i = 3, half = 1.5]\n");
    assertThat(shown.get("primitives"))
        .isEqualTo(
            "primitives [z = true, c = 'x', b = -1, s = 2, f = 1.5, j = 1099511627776, none = null]\n");
  }

  @Test
  void theJvmsOwnExceptionsHaveValues() {
    assertThat(shown.get("null") + shown.get("index") + shown.get("zero"))
        .isEqualTo(
            """
            implicit [items = [4], text = null, index = 0]
            implicit [items = [4], text = "ab", index = 1, length = 2]
            implicit [items = [4], text = "", index = 0, length = 0]
            """);
  }

  @Test
  void aCauseAndItsWrapperEachHaveTheValuesOfTheirMomentAndShareTheirCallers() {
    assertThat(shown.get("wraps"))
        .isEqualTo(
            """
            wraps [text = " 7!", attempt = 2, e = NumberFormatException{message="For input string: \\"7!\\""}]
            calls [given = " 7"]
            caused by
            wraps [text = " 7!", attempt = 1, trimmed = "7!"]
            calls [given = " 7"]
            """);
  }

  @Test
  void valuesAreCopiedBeforeAFinallyBlockChangesThem() {
    assertThat(shown.get("finally"))
        .isEqualTo("changesOnTheWayOut [items = [\"tea\"], stage = 1]\n");
  }

  @Test
  void eachCallOfARecursionHasItsOwnValues() {
    assertThat(shown.get("recursion"))
        .isEqualTo(
            IntStream.rangeClosed(0, 5)
                .mapToObj(n -> "recurses [n = " + n + ", twice = " + 2 * n + "]\n")
                .collect(Collectors.joining()));
    assertThat(shown.get("made deeper"))
        .isEqualTo("made [n = 2, e = IllegalStateException{}]\nmade [n = 3]\n");
  }

  @Test
  void aDeepRecursionShowsItsInnermostCalls() {
    String innermost =
        IntStream.range(0, 32)
            .mapToObj(n -> "walks [n = " + n + "]\n")
            .collect(Collectors.joining());
    assertThat(shown.get("deep")).isEqualTo(innermost);
    assertThat(shown.get("deeper than a trace")).isEqualTo(innermost);
  }

  @Test
  void constructorsLocksLambdasAndHalfMadeObjectsHaveValues() {
    assertThat(shown.get("before super")).isEqualTo("<init> [size = \"x\"]\n");
    assertThat(shown.get("in super")).isEqualTo("<init> [this = Child{}, size = -1]\n");
    assertThat(shown.get("locks"))
        .isEqualTo("held: false false\nlocks [lock = \"lock\", id = 1, inside = 2]\n");
    assertThat(shown.get("half made")).startsWith("halfMade [kind = 1, e = NumberFormatException");
    assertThat(shown.get("lambda"))
        .isEqualTo(
            """
            lambda [limit = 2, name = "x"]
            lambda [names = ["tea", "x"], limit = 2, each = "x"]
            """);
  }

  @Test
  void aReusedExceptionHasTheValuesOfItsLatestTrace() {
    assertThat(shown.get("refilled once")).isEqualTo("refills [round = 1]\n");
    assertThat(shown.get("refilled twice")).isEqualTo("refills [round = 2]\n");
  }

  @Test
  void aKeptExceptionNeverShowsAnEarlierCallersValues() {
    assertThat(shown.get("kept")).isEqualTo("keeps [user = \"first\"]\n");
    assertThat(shown.get("kept again")).isEqualTo("keeps [user = \"third\"]\n");
    assertThat(shown.get("kept and thrown again")).isEmpty();
    assertThat(shown.get("kept and thrown elsewhere")).isEmpty();
    assertThat(shown.get("kept unreported")).isEmpty();
  }

  @Test
  void aHelperThatRethrowsTakesNoValuesAway() {
    assertThat(shown.get("helper"))
        .isEqualTo("passesOn [layer = 0]\npassesOn [layer = 1]\npassesOn [layer = 2]\n");
  }

  @Test
  void anEditedTraceKeepsOnlyTheValuesThatCannotBeMistaken() {
    assertThat(shown.get("edited trace")).isEqualTo("trims [id = 9]\n");
  }

  @Test
  void valuesCrossThreadsAndReflection() {
    assertThat(shown.get("other thread")).isEqualTo("walks [n = 0]\nwalks [n = 1]\n");
    assertThat(shown.get("reflection"))
        .isEqualTo("walks [n = 0]\nwalks [n = 1]\nreflects [n = 1]\n");
  }
}
