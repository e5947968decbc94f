package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Each way to log an exception, on each back end. */
@Tag("ci")
class LoggedCallsTest {
  private static final List<String> CALLS =
      List.of(
          "classic",
          "last 7",
          "fluent 7",
          "own",
          "own last 7",
          "own builder",
          "own lazy",
          "jul",
          "commons",
          "reconfigured",
          "restarted");

  @TempDir Path folder;

  private ChildJvm child(String setUp) throws IOException {
    ChildJvm child = new ChildJvm(App.class).env("MISHAP_CAPTURE_LOGGED", "true");
    Path log = folder.resolve("app.log");
    if (setUp.equals("logback")) {
      String xml =
          """
          <configuration>
            <turboFilter class='ch.qos.logback.classic.turbo.DynamicThresholdFilter'>
              <key>user</key><defaultThreshold>INFO</defaultThreshold>
              <onHigherOrEqual>ACCEPT</onHigherOrEqual></turboFilter>
            <appender name='file' class='ch.qos.logback.core.FileAppender'><file>%s</file>
              <encoder><pattern>%%msg%%n</pattern></encoder></appender>
            <logger name='shop' additivity='false'><appender-ref ref='file'/></logger>
            <root level='INFO'><appender-ref ref='file'/></root>
          </configuration>""";
      return with(child.without("log4j-core"), "log4j-to-slf4j")
          .option(
              "-Dlogback.configurationFile="
                  + Fixtures.write(folder.resolve("log.xml"), xml.formatted(log)));
    }
    String xml =
        """
        <Configuration>
          <Appenders><File name='file' fileName='%s'><PatternLayout/></File></Appenders>
          <Loggers>
            <%s name='shop'><ThresholdFilter level='INFO' onMatch='ACCEPT'/></%<s>
            <%s level='INFO'><AppenderRef ref='file'/></%<s>
          </Loggers>
        </Configuration>""";
    String async = setUp.equals("log4j some async") ? "Async" : "";
    if (setUp.equals("log4j all async")) {
      child.option(
          "-Dlog4j2.contextSelector=org.apache.logging.log4j.core.async.AsyncLoggerContextSelector");
    }
    return with(with(child.without("logback"), "log4j-slf4j2-impl"), "disruptor")
        .option(
            "-Dlog4j2.configurationFile="
                + Fixtures.write(
                    folder.resolve("log.xml"),
                    xml.formatted(log, async + "Logger", async + "Root")));
  }

  private static ChildJvm with(ChildJvm child, String jar) {
    return child.withClassPath(Path.of("target/dependency", jar + ".jar"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logback", "log4j", "log4j some async", "log4j all async"})
  void eachCallIsOneIncidentUntilTheApplicationStops(String setUp) throws Exception {
    ChildJvm.Result result = child(setUp).run();
    assertThat(result.err()).isEmpty();
    List<String> incidents = result.out().lines().toList();
    assertThat(incidents).map(line -> line.split("\\|", -1)[1]).isEqualTo(CALLS);
    String log = Files.readString(folder.resolve("app.log"));
    for (String incident : incidents) {
      String[] parts = incident.split("\\|", -1);
      assertThat(log).containsOnlyOnce(parts[0]);
      assertThat(parts[3]).isEqualTo("{order=7}");
      if (!parts[1].matches("jul|commons") || !setUp.equals("log4j all async")) {
        assertThat(parts[2]).isEqualTo("main");
        assertThat(log).containsSubsequence(parts[0], "\n" + parts[1] + "\njava.io.IOException");
      }
    }
    assertThat(log.lines().filter(line -> line.startsWith("java.io"))).hasSize(CALLS.size() + 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logback", "log4j"})
  void bracesInAMessageAreText(String setUp) throws Exception {
    ChildJvm.Result result = child(setUp).run("{} and \\{}");
    assertThat(result.out() + result.err()).isEmpty();
    assertThat(folder.resolve("app.log")).content().contains("IOException: {} and \\{}");
  }

  @Test
  void otherBackEndGetsAWarning() throws Exception {
    assertThat(
            new ChildJvm(Idle.class)
                .env("MISHAP_CAPTURE_LOGGED", "true")
                .without("logback")
                .without("log4j")
                .run()
                .err())
        .startsWith("WARN mishap.capture.logged has no effect");
  }

  @Test
  void nothingIsLoadedWhenItIsOff() throws Exception {
    assertThat(new ChildJvm(Idle.class).option("-verbose:class").run().out())
        .contains("dev.mishap.Mishap ")
        .doesNotContain("LoggedExceptions", "org.slf4j.LoggerFactory", "ch.qos", "Pipeline ");
  }

  static class Idle {
    public static void main(String[] args) {
      Mishap mishap = Mishap.create();
      mishap.begin().close();
      mishap.install().close();
      mishap.close();
    }
  }

  static class App {
    public static void main(String[] args) throws Exception {
      if (args.length > 0) {
        Mishap.create().report(new IOException(args[0]));
        return;
      }
      Semaphore incidents = new Semaphore(0);
      Mishap mishap =
          Mishap.builder()
              .push(
                  Stage.REPORT,
                  incident -> {
                    Object message = incident.details().get("logMessage");
                    System.out.println(
                        incident.id()
                            + "|"
                            + message
                            + "|"
                            + incident.thread()
                            + "|"
                            + incident.mdc());
                    return Flow.CONTINUE;
                  })
              .reportTo(incident -> incidents.release())
              .build();
      Registration installed = mishap.install();
      SLF4JBridgeHandler.removeHandlersForRootLogger();
      SLF4JBridgeHandler.install();
      MDC.put("order", "7");
      Logger shop = LoggerFactory.getLogger("shop");
      org.apache.logging.log4j.Logger own = LogManager.getLogger("shop.own");
      shop.error("classic", new IOException());
      shop.error("last {}", 7, new IOException());
      shop.atError().setCause(new IOException()).log("fluent {}", 7);
      own.fatal("own", new IOException());
      own.error("own last {}", 7, new IOException());
      own.atError().withThrowable(new IOException()).log("own builder");
      own.error(() -> "own lazy", new IOException());
      java.util.logging.Logger.getLogger("shop")
          .log(java.util.logging.Level.SEVERE, "jul", new IOException());
      org.apache.commons.logging.LogFactory.getLog("shop").error("commons", new IOException());
      incidents.acquire(9);
      boolean logback = System.getProperty("logback.configurationFile") != null;
      for (String step : List.of("reconfigured", "restarted")) {
        if (logback) {
          OnLogback.reconfigure(step.equals("restarted"));
        } else if (step.equals("reconfigured")) {
          Configurator.reconfigure();
        } else {
          Configurator.setLevel("shop", Level.INFO);
          Configurator.setLevel("shop.new", Level.INFO);
        }
        LoggerFactory.getLogger("shop.new").error(step, new IOException());
      }
      installed.close();
      shop.error("stopped", new IOException());
      mishap.flush();
    }
  }

  static class OnLogback {
    /** Resets as a scan does, or with a stop first, as Spring Boot does. */
    static void reconfigure(boolean stop) throws Exception {
      var loggers = (ch.qos.logback.classic.LoggerContext) LoggerFactory.getILoggerFactory();
      if (stop) {
        loggers.stop();
      }
      loggers.reset();
      new ch.qos.logback.classic.util.ContextInitializer(loggers).autoConfig();
      loggers.start();
    }
  }
}
