package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("dev.mishap.testing.ChildJvm#jdks")
class UncaughtTest {
  @Parameter String jdk;
  @TempDir Path folder;

  private ChildJvm child() {
    return new ChildJvm(Dying.class).on(jdk);
  }

  private ChildJvm logging(String appenders) throws IOException {
    return child()
        .option(
            "-Dlogback.configurationFile="
                + Fixtures.write(
                    folder.resolve("logback.xml"),
                    "<configuration>"
                        + appenders
                        + "<root><appender-ref ref='top'/></root></configuration>"));
  }

  @Test
  void mainExitsWithItsCodeAndOneReportWithOrWithoutAProvider() throws Exception {
    for (ChildJvm child : List.of(child(), child().without("logback"))) {
      ChildJvm.Result result = child.run("lingering");
      assertThat(result.exitCode()).isEqualTo(74);
      assertThat(result.out()).isEmpty();
      assertThat(result.err())
          .matches(
              "Exception in thread \"main\" java.io.IOException: boom\\R\tat dev.mishap.Dying.main\\(Dying.java:\\d+\\)\\Rincident: "
                  + Fixtures.ID
                  + "\n");
    }
  }

  @Test
  void consoleLogIsTheOneReport() throws Exception {
    ChildJvm.Result result =
        logging(
                "<appender name='top' class='ch.qos.logback.core.ConsoleAppender'><encoder><pattern>%msg%n</pattern></encoder></appender>")
            .run("main");
    assertThat(result.out()).containsOnlyOnce("at dev.mishap.Dying.main");
    assertThat(result.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "main,thread,0",
    "main,fatal,0",
    "fatal,fatal,1",
    "fatal,thread,0",
    "any,thread,1",
    "never,main,1"
  })
  void settingSaysWhichFailuresEndTheProcess(String policy, String failure, int exitCode)
      throws Exception {
    ChildJvm.Result result = child().env("MISHAP_EXIT_ON", policy).run(failure);
    assertThat(result.exitCode()).isEqualTo(exitCode);
    assertThat(result.out().contains("went on")).isEqualTo(exitCode == 0);
    assertThat(result.err()).containsOnlyOnce("boom");
  }

  @Test
  void earlierHandlerIsReplacedOrChainedAndThenRestored() throws Exception {
    ChildJvm.Result replaced = child().without("logback").run("earlier");
    assertThat(replaced.out().lines()).containsExactly("went on", "earlier handler", "went on");
    assertThat(replaced.err()).containsOnlyOnce("boom");
    assertThat(child().env("MISHAP_EARLIER_HANDLER", "chain").run("earlier").out().lines())
        .containsExactly("earlier handler", "went on", "earlier handler", "went on");
  }

  @Test
  void hiddenFailuresAreEachShownOnce() throws Exception {
    assertThat(
            child()
                .run("hidden")
                .err()
                .lines()
                .filter(line -> line.startsWith("java.lang") || line.startsWith("Exception in")))
        .containsExactly(
            "java.lang.IllegalStateException: boom", "java.lang.IllegalStateException: bang");
  }

  @Test
  void hookThatWaitsForTheExitingThreadIsHalted() throws Exception {
    assertThat(child().env("MISHAP_EXIT_DEADLINE", "500ms").run("hook").exitCode()).isEqualTo(74);
  }

  @Test
  void asyncAppenderIsFlushedBeforeExit() throws Exception {
    Path log = folder.resolve("app.log");
    ChildJvm.Result result =
        logging(
                "<appender name='file' class='ch.qos.logback.core.FileAppender'><file>"
                    + log
                    + "</file><immediateFlush>false</immediateFlush><encoder><pattern>%msg%n</pattern></encoder></appender>"
                    + "<appender name='top' class='ch.qos.logback.classic.AsyncAppender'><appender-ref ref='file'/></appender>")
            .run("main");
    assertThat(Files.readString(log))
        .contains(Fixtures.idIn(result.err()), "at dev.mishap.Dying.main");
  }

  @Test
  void unnamedVirtualThreadIsNamedByItsId() throws Exception {
    org.junit.jupiter.api.Assumptions.assumeFalse(
        Files.readString(Path.of(jdk, "release")).matches("(?s).*JAVA_VERSION=\"(1[789]|20).*"),
        "Virtual threads need Java 21");
    assertThat(child().run("virtual").err())
        .containsPattern("Exception in thread \"#\\d+\" .*boom")
        .containsPattern("a task on thread #\\d+: .*bang");
  }

  @Test
  void fullHeapStillGetsItsReport() throws Exception {
    fillHeap();
  }

  @Tag("ci")
  @Test
  void fullHeapGetsItsReportTwentyTimesOutOfTwenty() throws Exception {
    for (int i = 0; i < 20; i++) {
      fillHeap();
    }
  }

  private void fillHeap() throws Exception {
    ChildJvm.Result result = child().option("-Xmx32m").run("heap");
    assertThat(result.err())
        .contains("java.lang.OutOfMemoryError", "MiB is full")
        .containsPattern("incident: " + Fixtures.ID);
    assertThat(result.exitCode()).isEqualTo(1);
  }

  @Test
  void oldSlf4jIsNamedAndLosesNoTrace() throws Exception {
    assertThat(
            child()
                .without("slf4j-api")
                .withClassPath(Path.of("target/dependency/old-facade.jar"))
                .run("hidden")
                .err())
        .containsOnlyOnce("Mishap needs slf4j-api 2")
        .contains("ERROR Incident", "\tat dev.mishap.Dying")
        .doesNotContain("could not log");
  }
}
