package dev.mishap.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.ahead.Ahead;
import com.sliced.Slices;
import dev.mishap.testing.ChildJvm;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplicationAotProcessor;

/** Takes the steps of Boot's {@code process-aot}, and runs the result in a JVM of its own. */
@Tag("ci")
class AotTest {
  private static final String UNUSED = "thymeleaf actuator validat grpc-netty ";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"Tomcat, webflux netty", "Netty, tomcat servlet-4 servlet-api webmvc"})
  void serverAnswersAsWithoutAot(String server, String absent) throws Exception {
    ChildJvm.Result result = processAndRun(absent);
    assertThat(result.out())
        .contains(server + " started", "/own 502 true Our own", "/nowhere 404 true {")
        .containsPattern("/ruled 409 true \\{.*Staged.*FROM.YAML");
    assertTasksAndExitCode(result);
  }

  @Test
  void jobEndsAsWithoutAot() throws Exception {
    ChildJvm.Result result =
        processAndRun("tomcat servlet-4 servlet-api spring-web boot-web boot-http netty reactor");
    assertThat(result.err()).startsWith("error: ").contains("crash report: ");
    assertTasksAndExitCode(result);
  }

  @Test
  void sliceHasItsRulesAsWithoutAot() throws Exception {
    String absent = "webflux netty boot-security security-config";
    compile(child(Slices.class, absent).run(arguments(Slices.Mvc.class.getName())));
    ChildJvm.Result result = child(Slices.class, absent).option("-Dspring.aot.enabled=true").run();
    assertThat(result.out() + result.err())
        .contains("Starting AOT-processed", "runs without ofTheMainClass")
        .containsPattern("Answer: .*Staged.*SUM.*Independent");
  }

  private static void assertTasksAndExitCode(ChildJvm.Result result) {
    assertThat(result.out())
        .containsOnlyOnce("Task: scheduled")
        .containsOnlyOnce("Task: void on task-")
        .containsOnlyOnce("Task: future");
    assertThat(result.exitCode()).isEqualTo(66);
  }

  private ChildJvm.Result processAndRun(String more) throws Exception {
    String absent = more + " security";
    compile(
        child(SpringApplicationAotProcessor.class, absent).run(arguments(Ahead.class.getName())));
    return child(Ahead.class, absent).option("-Dspring.aot.enabled=true").run();
  }

  private ChildJvm child(Class<?> main, String absent) {
    ChildJvm child =
        new ChildJvm(main)
            .env("MISHAP_CRASH_FOLDER", folder.resolve("crashes").toString())
            .withClassPath(folder.resolve("resources"))
            .withClassPath(folder.resolve("classes"));
    Stream.of((UNUSED + absent).split(" ", -1)).forEach(child::without);
    return child;
  }

  private String[] arguments(String input) {
    return new String[] {
      input,
      folder.resolve("sources").toString(),
      folder.resolve("resources").toString(),
      folder.resolve("classes").toString(),
      "com.ahead",
      "ahead"
    };
  }

  private void compile(ChildJvm.Result processing) throws Exception {
    assertThat(processing.exitCode()).as(processing.out() + processing.err()).isZero();
    String classes = Files.createDirectories(folder.resolve("classes")).toString();
    String classPath = classes + File.pathSeparator + System.getProperty("java.class.path");
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-parameters", "-d", classes, "-cp", classPath));
    try (Stream<Path> files = Files.walk(folder.resolve("sources"))) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int result =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(result).as(errors.toString(StandardCharsets.UTF_8)).isZero();
  }
}
