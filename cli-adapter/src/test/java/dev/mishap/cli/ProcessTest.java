package dev.mishap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@MethodSource("dev.mishap.testing.ChildJvm#jdks")
class ProcessTest {
  @Parameter String jdk;
  @TempDir Path folder;

  private ChildJvm tool() {
    return new ChildJvm(Tool.class).on(jdk).env("MISHAP_CRASH_FOLDER", folder.toString());
  }

  @Test
  void expectedFailureIsShortAndStandardOutputStaysEmpty() throws Exception {
    ChildJvm.Result result = tool().run("expected");
    assertThat(result)
        .isEqualTo(
            new ChildJvm.Result(
                65,
                "",
                """
        error: Order 7 has shipped [ORDER.SHIPPED]
        hint: Ask for a return
        incident: %s
        """
                    .formatted(Fixtures.idIn(result.err()))));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void unexpectedFailureLeavesAPrivateCrashFile() throws Exception {
    ChildJvm.Result result =
        tool()
            .env("MISHAP_CRASH_SUPPORT", "help@shop.example")
            .env("MISHAP_APPLICATION_VERSION", "2.1")
            .run("crash");
    String id = Fixtures.idIn(result.err());
    Path file = folder.resolve("crash-" + id + ".txt");
    assertThat(result)
        .isEqualTo(
            new ChildJvm.Result(
                1,
                "partial output",
                """
        error: IllegalStateException: Cannot log in with password=********
          caused by IOException: Disk is full
        incident: %s
        crash report: %s
        Please send it to help@shop.example
        """
                    .formatted(id, file)));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(Files.readString(file))
        .contains(
            id,
            "command: tool crash",
            "version: 2.1",
            "system: " + System.getProperty("os.name"),
            "at dev.mishap.cli.Tool.crash")
        .doesNotContain("HUNTER2");
  }

  @Test
  void traceGoesToStandardErrorIfTheFileCannotBeWritten() throws Exception {
    assertThat(
            tool()
                .env("MISHAP_CRASH_FOLDER", Fixtures.write(folder.resolve("file"), "").toString())
                .run("crash")
                .err())
        .contains("could not be written", "at dev.mishap.cli.Tool.crash");
  }

  @Test
  void errorEndsTheProcessDespiteAnotherThread() throws Exception {
    for (ChildJvm.Result result : List.of(tool().run(), tool().run("error"))) {
      assertThat(result.exitCode()).isEqualTo(1);
      assertThat(result.err()).startsWith("error: LinkageError: broken\n");
    }
  }

  @Test
  void plainMainExitsWithItsCode() throws Exception {
    ChildJvm.Result result = tool().without("logback").run("plain");
    assertThat(result.exitCode()).isEqualTo(75);
    assertThat(result.err()).startsWith("error: TechnicalException: plain failure");
  }

  @ParameterizedTest
  @CsvSource({
    "claims,256,1",
    "claims,0,1",
    "claims,-1,1",
    "returns,256,1",
    "returns,3,3",
    "returns,0,0"
  })
  void exitCodeNeverLies(String command, String given, int expected) throws Exception {
    assertThat(tool().run(command, given).exitCode()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "true"})
  void outputPipedIntoHeadStopsQuietly(String direct) throws Exception {
    ProcessBuilder builder =
        tool().env("LC_ALL", "C.UTF-8").env("LANGUAGE", "de").command("endless", direct);
    builder.command().addAll(0, List.of("bash", "-o", "pipefail", "-c", "\"$@\" | head -1", "-"));
    assertThat(ChildJvm.run(builder)).isEqualTo(new ChildJvm.Result(141, "line\n", ""));
  }

  @Test
  void brokenPipeWithoutFramesIsReportedAsAFailure() throws Exception {
    ChildJvm.Result result = intoHead(tool().option("-XX:-StackTraceInThrowable"), "true");
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).contains("Broken pipe");
  }

  @Test
  void brokenPipeWhoseWordingCannotBeLearntIsReportedAndSaysSo() throws Exception {
    ChildJvm.Result result =
        intoHead(
            tool().option("-D" + SelectorProvider.class.getName() + "=" + NoPipes.class.getName()),
            "false");
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err())
        .contains("Could not write to standard output")
        .containsOnlyOnce("cannot tell whether its reader");
  }

  private static ChildJvm.Result intoHead(ChildJvm child, String direct) throws Exception {
    ProcessBuilder builder = child.env("LC_ALL", "C").command("lines", direct);
    builder.command().addAll(0, List.of("bash", "-o", "pipefail", "-c", "\"$@\" | head -1", "-"));
    return ChildJvm.run(builder);
  }

  @Tag("ci")
  @ParameterizedTest
  @ValueSource(strings = {"", " | cat"})
  void anotherPipeThatBreaksIsAFailureAndAddsNothingToTheOutput(String reader) throws Exception {
    ProcessBuilder builder = tool().env("LC_ALL", "C").command("feeds");
    builder.command().addAll(0, List.of("bash", "-o", "pipefail", "-c", "\"$@\"" + reader, "-"));
    ChildJvm.Result result = ChildJvm.run(builder);
    assertThat(result.out()).isEqualTo("partial output");
    assertThat(result.err()).contains("Broken pipe");
    assertThat(result.exitCode()).isEqualTo(1);
  }

  @Tag("ci")
  @Test
  void outputLostToAFullDiskIsAFailure() throws Exception {
    ProcessBuilder builder = tool().command("returns", "0");
    builder.command().addAll(0, List.of("bash", "-c", "\"$@\" >/dev/full", "-"));
    ChildJvm.Result result = ChildJvm.run(builder);
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).contains("Could not write to standard output");
  }

  @Test
  void redirectedOutputHasColourOnlyIfForced() throws Exception {
    assertThat(tool().env("TERM", "xterm").run("--debug", "crash").err())
        .contains("throw new IllegalStateException")
        .doesNotContain("\u001b");
    assertThat(tool().env("FORCE_COLOR", "1").run("expected").err()).startsWith("\u001b[");
  }

  @Tag("ci")
  @Test
  void terminalGetsColourAndItsOwnWidth() throws Exception {
    String report = onTerminal(tool().env("TERM", "xterm").env("LC_ALL", "C.UTF-8"));
    assertThat(report).contains("\u001b[", "╰─▶");
    assertThat(report.replaceAll("\u001b\\[[\\d;]*m", "").lines())
        .allMatch(line -> line.length() <= 60);
    assertThat(onTerminal(tool().env("TERM", "xterm").env("NO_COLOR", "1").env("LC_ALL", "C")))
        .contains("`->")
        .matches("[ -~\\r\\n]*");
    assertThat(onTerminal(tool().env("TERM", "dumb"))).doesNotContain("\u001b");
  }

  private static String onTerminal(ChildJvm child) throws Exception {
    ProcessBuilder builder = child.command("crash", "--debug");
    return ChildJvm.run(
            builder.command(
                "script",
                "-qc",
                "stty cols 60; '" + String.join("' '", builder.command()) + "'",
                "/dev/null"))
        .out();
  }

  @Test
  void scriptGetsJson() throws Exception {
    String report = tool().run("crash", "--error-format=json").err();
    assertThat(report).endsWith("}\n").hasLineCount(1);
    JsonNode problem = new ObjectMapper().readTree(report);
    assertThat(problem.get("exitCode").asInt()).isEqualTo(1);
    assertThat(Path.of(problem.get("crashReport").asText())).exists();
  }

  @Test
  void configuredLogGetsTheEntryButTheConsoleOnlyTheReport() throws Exception {
    Path config =
        Fixtures.write(
            folder.resolve("logback.xml"),
            """
        <configuration>
          <appender name="out" class="ch.qos.logback.core.ConsoleAppender"><encoder><pattern>%%msg%%n</pattern></encoder></appender>
          <appender name="file" class="ch.qos.logback.core.FileAppender"><file>%s</file><encoder><pattern>%%msg%%n</pattern></encoder></appender>
          <root><appender-ref ref="out"/><appender-ref ref="file"/></root>
        </configuration>
        """
                .formatted(folder.resolve("log")));
    ChildJvm.Result result = tool().option("-Dlogback.configurationFile=" + config).run("expected");
    assertThat(result.out()).isEmpty();
    assertThat(Files.readString(folder.resolve("log"))).contains(Fixtures.idIn(result.err()));
  }

  @Tag("ci")
  @Test
  void fullHeapGetsItsReportTwentyTimesOutOfTwenty() throws Exception {
    for (int i = 0; i < 20; i++) {
      ChildJvm.Result result = tool().option("-Xmx32m").run("heap");
      assertThat(result.err())
          .contains("OutOfMemoryError")
          .containsPattern("incident: " + Fixtures.ID);
      assertThat(result.exitCode()).isEqualTo(1);
    }
  }
}
