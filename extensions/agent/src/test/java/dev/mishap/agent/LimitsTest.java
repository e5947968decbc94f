package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import java.nio.file.Path;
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
    Program.compile(classes, "-g", "Show", "Limits");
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
