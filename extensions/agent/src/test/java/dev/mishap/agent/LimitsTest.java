package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The agent where the stack, the heap or its own budget runs out. */
@Tag("ci")
class LimitsTest {
  @TempDir static Path classes;

  @BeforeAll
  static void compile() {
    Program.compile(classes, "-g", "Show", "Limits", "Depth");
  }

  private static ChildJvm limits() {
    return Program.withAgent(classes, "com.acme.Limits").option("-Xmx64m");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void atTheEndOfTheStackNoExceptionIsReplacedAndNoClassIsBroken(String jdk) throws Exception {
    assertThat(limits().on(jdk).run("stack").out())
        .isEqualTo(
            """
            replaced: 0 [1.5, 2026-01-02, 00000000-0000-0001-0000-000000000002]
            overflows true
            == afterwards
            fails [value = 1]
            """);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void onAFullHeapTheExceptionStaysTheSame(String jdk) throws Exception {
    assertThat(limits().on(jdk).run("heap").out())
        .isEqualTo("same: true\n== afterwards\nfails [value = 1]\n");
  }

  /** The manual gives the depths that this prints. */
  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void recursionKeepsMostOfItsDepthInterpretedAndAboutHalfCompiled(String jdk) throws Exception {
    for (String mode : List.of("-Xint", "-XX:TieredStopAtLevel=1", "-XX:TieredStopAtLevel=4")) {
      ChildJvm jvm = new ChildJvm("com.acme.Depth").withClassPath(classes).on(jdk);
      List<String> without = jvm.option("-Xss1m", "-Xbatch", mode).run().out().lines().toList();
      List<String> with = jvm.option(Program.AGENT).run().out().lines().toList();
      System.out.println(jdk + " " + mode + ": " + without + ", and with the agent " + with);
      for (int method = 0; method < 2; method++) {
        assertThat(Double.parseDouble(with.get(method)) / Double.parseDouble(without.get(method)))
            .isGreaterThan(mode.equals("-Xint") ? 0.85 : 0.4);
      }
    }
  }

  @Test
  void theOriginalsAreNeverKeptAndTheCopiesGoWithTheThrowable() throws Exception {
    assertThat(limits().run("alive").out())
        .endsWith("grew: true\noriginals: null null\nvalues: true\nshrank\n");
  }

  @Test
  void aLoopSoonGoesWithoutValuesAndLeavesOtherFailuresTheirs() throws Exception {
    assertThat(limits().run("loop").out())
        .isEqualTo("first: true\nmost: false\n== elsewhere\nlambda [other = 7]\n");
  }
}
