package dev.mishap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.concurrent.Tasks;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.LogRecord;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each set-up whose name ends in "file" also logs to app.log. */
@Tag("ci")
class LogBackendsTest {
  private static final String FRAME = "LogBackendsTest$App.fail(";

  @TempDir Path folder;

  private ChildJvm app(String setUp) throws IOException {
    ChildJvm child =
        new ChildJvm(App.class).without("logback").env("MISHAP_CRASH_FOLDER", folder.toString());
    String file = "<File name='file' fileName='" + log() + "'><PatternLayout/></File>";
    String out = "<Console name='console'><PatternLayout/></Console>";
    String both = "<AppenderRef ref='console'/><AppenderRef ref='file'/>";
    String toFile =
        "\njava.util.logging.FileHandler.pattern=" + log().toString().replace('\\', '/');
    return switch (setUp) {
      case "log4j default" -> log4j(child);
      case "log4j stdout and file" -> log4j(child, out + file, both);
      case "log4j stderr and file" ->
          log4j(child, out.replace("'>", "' target='SYSTEM_ERR'>") + file, both);
      case "log4j async stdout and file" ->
          log4j(
              child,
              out + file + "<Async name='async'>" + both + "</Async>",
              "<AppenderRef ref='async'/>");
      case "log4j fatal stdout and file" ->
          log4j(child, out + file, both.replace("'console'", "'console' level='FATAL'"));
      case "log4j file" -> log4j(child, file, "<AppenderRef ref='file'/>");
      case "log4j json" ->
          log4j(child, out.replace("Pattern", "JsonTemplate"), "<AppenderRef ref='console'/>");
      case "jul default" -> with(child, "slf4j-jdk14");
      case "jul stderr and file" ->
          jul(child, "java.util.logging.ConsoleHandler,java.util.logging.FileHandler" + toFile);
      case "jul stdout and file" ->
          jul(child, Out.class.getName() + ",java.util.logging.FileHandler" + toFile);
      case "simple default" -> with(child, "slf4j-simple");
      case "simple stdout" ->
          with(child, "slf4j-simple").option("-Dorg.slf4j.simpleLogger.logFile=System.out");
      default -> with(child, "slf4j-simple").option("-Dorg.slf4j.simpleLogger.logFile=" + log());
    };
  }

  private Path log() {
    return folder.resolve("app.log");
  }

  private static ChildJvm with(ChildJvm child, String... jars) {
    for (String jar : jars) {
      child.withClassPath(Path.of("target/dependency", jar + ".jar"));
    }
    return child;
  }

  private static ChildJvm log4j(ChildJvm child) {
    return with(
        child, "log4j-api", "log4j-core", "log4j-slf4j2-impl", "log4j-layout-template-json");
  }

  private ChildJvm log4j(ChildJvm child, String appenders, String references) throws IOException {
    String xml =
        "<Configuration><Appenders>%s</Appenders><Loggers><Root level='INFO'>%s</Root></Loggers></Configuration>"
            .formatted(appenders, references);
    return log4j(child)
        .option("-Dlog4j2.configurationFile=" + Fixtures.write(folder.resolve("log4j2.xml"), xml));
  }

  private ChildJvm jul(ChildJvm child, String handlers) throws IOException {
    String text =
        "java.util.logging.FileHandler.formatter=java.util.logging.SimpleFormatter\nhandlers=";
    return with(child, "slf4j-jdk14")
        .option(
            "-Djava.util.logging.config.file="
                + Fixtures.write(folder.resolve("logging.properties"), text + handlers));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "log4j default",
        "log4j stdout and file",
        "log4j stderr and file",
        "log4j async stdout and file",
        "log4j fatal stdout and file",
        "log4j file",
        "jul default",
        "jul stderr and file",
        "jul stdout and file",
        "simple default",
        "simple stdout",
        "simple file"
      })
  void failureShowsOnceOnStandardErrorAndStillReachesTheFile(String setUp) throws Exception {
    for (String port : List.of("thread", "command")) {
      Files.deleteIfExists(log());
      ChildJvm.Result result = app(setUp).run(port);
      assertThat(result.out()).as(port).isEqualTo("data");
      assertThat(result.exitCode()).isEqualTo(75);
      if (port.equals("thread")) {
        assertThat(result.err()).containsOnlyOnce(FRAME);
      } else {
        assertThat(result.err()).containsOnlyOnce("Cannot log in").doesNotContain(FRAME);
      }
      if (setUp.endsWith("file")) {
        assertThat(log())
            .content()
            .containsOnlyOnce(FRAME)
            .contains(Fixtures.idIn(result.err()), "password=********", "order=7");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"log4j default", "jul default"})
  void reportInACommandStaysOffStandardOutputUnlessSomebodyChoseIt(String setUp) throws Exception {
    ChildJvm.Result result = app(setUp).run("report");
    assertThat(result.out()).isEqualTo("data");
    assertThat(result.err()).containsOnlyOnce(FRAME);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"log4j stdout and file", "jul stderr and file", "simple default", "log4j file"})
  void tasksFailureThatTheCommandRethrowsIsShownOnce(String setUp) throws Exception {
    ChildJvm.Result result = app(setUp).run("task");
    assertThat(result.exitCode()).isEqualTo(75);
    assertThat(result.err()).contains("error: ", "crash report: ");
    String console = result.out() + result.err();
    if (setUp.equals("log4j file")) {
      assertThat(console).containsOnlyOnce("Cannot log in").doesNotContain(FRAME);
    } else {
      assertThat(console).containsOnlyOnce(FRAME);
      assertThat(result.err().substring(result.err().lastIndexOf("error: ")))
          .startsWith("error: see the log's entry for this incident\n")
          .doesNotContain("Cannot log in");
    }
  }

  @Test
  void log4jsJsonHasTheRealClassesOfAMaskedFailure() throws Exception {
    JsonNode entry =
        new ObjectMapper().readTree(app("log4j json").run("request").out().substring(4));
    assertThat(entry.get("error.type").asText()).isEqualTo(TechnicalException.class.getName());
    assertThat(entry.get("error.message").asText())
        .isEqualTo("Cannot log in with password=********");
    assertThat(entry.get("error.stack_trace").asText())
        .contains(
            FRAME,
            "Caused by: java.io.UncheckedIOException: token=********",
            "Caused by: java.io.IOException: reset",
            "Suppressed: java.net.URISyntaxException: Illegal character: //u:********@db")
        .doesNotContain("StandIn", App.SECRET);
  }

  /** How people log to standard output with the JDK alone. */
  public static final class Out extends StreamHandler {
    public Out() {
      super(System.out, new SimpleFormatter());
    }

    @Override
    public synchronized void publish(LogRecord record) {
      super.publish(record);
      flush();
    }
  }

  static final class App {
    static final String SECRET = "zq9" + "Plant";

    private App() {}

    public static void main(String[] args) {
      Mishap mishap = Mishap.create();
      System.out.print("data");
      switch (args[0]) {
        case "command" ->
            MishapCli.of(mishap)
                .run(
                    () -> {
                      throw fail();
                    });
        case "task" -> {
          Callable<String> task =
              () -> {
                throw fail();
              };
          ExecutorService pool = Tasks.of(mishap).executor(Executors.newSingleThreadExecutor());
          MishapCli.of(mishap).run(() -> pool.submit(task).get());
        }
        case "report" -> mishap.report(fail());
        case "request" -> mishap.handle(fail(), Channel.of(Channel.Kind.HTTP, "GET /"));
        default -> {
          mishap.install();
          throw fail();
        }
      }
    }

    static RuntimeException fail() {
      Exception cause =
          frameless(
              new UncheckedIOException("token=" + SECRET, frameless(new IOException("reset"))));
      RuntimeException thrown =
          new TechnicalException("A.B", "Cannot log in with password=" + SECRET, cause)
              .withContext("order", 7);
      thrown.addSuppressed(
          frameless(new URISyntaxException("//u:" + SECRET + "@db", "Illegal character")));
      return thrown;
    }

    private static <T extends Throwable> T frameless(T thrown) {
      thrown.setStackTrace(new StackTraceElement[0]);
      return thrown;
    }
  }
}
