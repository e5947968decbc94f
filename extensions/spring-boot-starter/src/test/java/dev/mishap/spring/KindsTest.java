package dev.mishap.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.gsonly.Gsonly;
import com.guarded.Guarded;
import com.job.Job;
import com.timer.Timer;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs applications in JVMs of their own, with only the jars that their kind would have. */
@Tag("ci")
class KindsTest {
  @TempDir Path crashes;

  private ChildJvm child(Class<?> main, String absent) {
    ChildJvm child = new ChildJvm(main).env("MISHAP_CRASH_FOLDER", crashes.toString());
    for (String jar :
        (absent
                + " tomcat servlet-4 servlet-api webmvc security thymeleaf actuator validat kafka rabbit amqp jms grpc")
            .split(" ", -1)) {
      child.without(jar);
    }
    return child;
  }

  private ChildJvm job() {
    return child(
        Job.class, "spring-web boot-web boot-http netty reactor jackson-databind-3 jackson-4");
  }

  @Test
  void starterBringsNoFramework() throws Exception {
    String pom =
        Files.readString(Fixtures.root().resolve("extensions/spring-boot-starter/pom.xml"));
    assertThat(pom.split("<dependency>", -1))
        .filteredOn(dependency -> dependency.matches("(?s)\\s*<groupId>(?!dev.mishap).*"))
        .isNotEmpty()
        .allMatch(
            dependency ->
                dependency.matches("(?s).*<scope>(provided|test)</scope>.*</dependency>.*"));
  }

  @Test
  void jobEnds() throws Exception {
    ChildJvm.Result result = job().run("fine");
    assertThat(result.out()).contains("The job is done").doesNotContain("WARN");
    assertThat(result.err()).isEmpty();
    assertThat(result.exitCode()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"ruled,66", "mapped,17", "coded,42", "error,1"})
  void failingRunnerGetsOneReportAndItsExitCode(String way, int code) throws Exception {
    ChildJvm.Result result = job().run(way);
    assertThat(result.exitCode()).isEqualTo(code);
    assertThat(result.err()).startsWith("error: ").contains("crash report: ");
    assertThat(result.out() + result.err()).containsOnlyOnce("boom");
  }

  @ParameterizedTest
  @ValueSource(strings = {"scheduled", "async", "future"})
  void quitInATaskClosesTheContextAndEndsTheProcess(String way) throws Exception {
    ChildJvm.Result result =
        child(Timer.class, "spring-web boot-web boot-http netty reactor").run("--way=" + way);
    assertThat(result.exitCode()).isEqualTo(66);
    assertThat(result.out() + result.err())
        .containsOnlyOnce("Asked to quit")
        .contains("The resource is closed")
        .doesNotContain("Halting");
  }

  @Test
  void failingRunnerOfAServerLeavesItsTraceInTheLog() throws Exception {
    ChildJvm.Result result = child(Job.class, "jetty").run("ruled");
    assertThat(result.exitCode()).isEqualTo(66);
    assertThat(result.out() + result.err()).containsOnlyOnce("at com.job.Job.lambda$runner");
    assertThat(crashes).isEmptyDirectory();
  }

  @Test
  void gsonStaysTheMapperThoughMishapBringsJackson() throws Exception {
    ChildJvm child = new ChildJvm(Gsonly.class);
    for (String jar :
        "jackson-databind-3 jackson-4 jackson-datatype jackson-module security thymeleaf actuator webflux kafka rabbit amqp jms grpc"
            .split(" ", -1)) {
      child.without(jar);
    }
    assertThat(child.run().out())
        .contains("/item {\"item_name\":\"teapot\"}", "\"by\":{\"item_name\":\"teapot\"}");
  }

  @Test
  void webFluxStaysOnNettyAndItsGuardRuns() throws Exception {
    ChildJvm.Result result = child(Guarded.class, "jetty").run();
    assertThat(result.out()).contains("Netty started", "/admin 401 false", "/nowhere 404 true");
  }
}
