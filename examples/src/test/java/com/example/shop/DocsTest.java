package com.example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles every Java sample of the manual, and follows its links. */
class DocsTest {
  /** What a sample that is only statements may take for granted. */
  private static final String SURROUNDINGS =
      """
      import dev.mishap.*; import dev.mishap.Flow; import dev.mishap.exception.*; import dev.mishap.inspect.*;
      import dev.mishap.inbox.*; import dev.mishap.concurrent.*; import dev.mishap.cli.*; import dev.mishap.web.*; import dev.mishap.worker.*; import dev.mishap.worker.jms.*;
      import dev.mishap.worker.kafka.*; import dev.mishap.worker.rabbit.*; import org.apache.kafka.common.serialization.*;
      import java.io.*; import java.net.*; import java.sql.SQLException; import java.time.*;
      import java.util.*; import java.util.concurrent.*; import jakarta.servlet.ServletContext; import picocli.CommandLine;
      abstract class Sample {
        static class OrderNotFound extends RuntimeException {}
        Mishap mishap; Mishap.Builder builder; ServletContext context; String[] args; Object app;
        jakarta.jms.ConnectionFactory jms; com.rabbitmq.client.ConnectionFactory rabbit; Map<String, Object> kafka;
        interface Orders { void ship(Object order) throws IOException; String load() throws IOException; }
        Inbox inbox; String id; Orders orders; io.vertx.core.Vertx vertx; io.vertx.ext.web.Router router;
        void sample() throws Exception {
      %s
        }
      }
      """;

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Fixtures.root().resolve("docs"))) {
      return Stream.concat(
          Stream.of(Fixtures.root().resolve("README.md")),
          docs.filter(page -> page.toString().endsWith(".md")))
          .sorted()
          .toList()
          .stream();
    }
  }

  static Stream<Arguments> samples() throws IOException {
    List<Arguments> samples = new ArrayList<>();
    for (Path page : pages().toList()) {
      // The tutorials' own tests compile them.
      if (!page.endsWith(BootTutorialTest.PAGE) && !page.endsWith(WorkerTutorialTest.PAGE)) {
        samplesOf(page).forEach(code -> samples.add(Arguments.of(page.getFileName(), code)));
      }
    }
    return samples.stream();
  }

  @ParameterizedTest(name = "{0}, sample {index}")
  @MethodSource("samples")
  void sampleCompiles(Path page, String code, @TempDir Path folder) throws IOException {
    compile(code, folder);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readmeProgramExitsAsItsRuleSays(boolean wrapped, @TempDir Path folder) throws Exception {
    String program = samplesOf(Fixtures.root().resolve("README.md")).get(0);
    String work = "System.out.println(Files.readString(Path.of(\"order.txt\")))";
    assertThat(program).contains(work);
    String asStreamsDo =
        "{ throw new java.io.UncheckedIOException(new NoSuchFileException(\"a\")); }";
    compile(wrapped ? program.replace(work, asStreamsDo) : program, folder);
    ChildJvm.Result result = new ChildJvm("Show").withClassPath(folder).without("logback").run();
    assertThat(result.exitCode()).isEqualTo(66);
    assertThat(result.err()).startsWith("error: No such order");
  }

  @Test
  void samplePortAnswersAndLogsAsItsPageShows(@TempDir Path folder) throws Exception {
    Path page = Fixtures.root().resolve("docs/add-a-port.md");
    compile(samplesOf(page).get(0), folder);
    ChildJvm.Result result =
        new ChildJvm("TinyPort").withClassPath(folder).without("logback").run();
    assertThat(result.exitCode()).as(result.err()).isZero();
    assertThat(result.out()).contains("200 ", "404 ", "ORDER.NOT_FOUND");
    assertThat(Files.readString(page).replaceAll(Fixtures.ID, "ID").lines())
        .containsSequence(result.out().replaceAll(Fixtures.ID, "ID").lines().toList());
    assertThat(result.err()).containsOnlyOnce("on GET /orders/8 -> 404");
  }

  @Test
  void inboxProgramFindsItsIncidentInTheDefaultFile(@TempDir Path folder) throws Exception {
    compile(samplesOf(Fixtures.root().resolve("docs/inbox.md")).get(0), folder);
    ChildJvm program = new ChildJvm("Shop").withClassPath(folder).without("logback");
    ChildJvm.Result result = ChildJvm.run(program.command().directory(folder.toFile()));
    assertThat(result.out().strip()).as(result.err()).isEqualTo("No van");
    assertThat(folder.resolve("mishap-inbox.db")).isNotEmptyFile();
  }

  @Test
  void readmeDependenciesHaveTheProjectsVersion() throws IOException {
    Matcher version =
        Pattern.compile("<version>(.*)</version>")
            .matcher(Files.readString(Fixtures.root().resolve("pom.xml")));
    assertThat(version.find()).isTrue();
    assertThat(Fixtures.root().resolve("README.md"))
        .content()
        .contains(version.group(), "mishap-cli:" + version.group(1) + "\"");
  }

  @Test
  void readmeGivesTheSizeOfWhatCoreBrings() throws IOException {
    assertThat(Fixtures.root().resolve("README.md"))
        .content()
        .contains(
            "`jackson-annotations`, " + megabytes("jackson-(databind|core|annotations)-2.*"),
            "`jspecify` (" + megabytes("(slf4j-api|jmustache|jspecify)-.*"));
  }

  private static String megabytes(String jars) {
    long bytes =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(File::new)
            .filter(jar -> jar.getName().matches(jars))
            .mapToLong(File::length)
            .sum();
    return String.format(Locale.ROOT, "%.1f MB", bytes / 1e6);
  }

  @Test
  void readmeLeadsToEveryPage() throws IOException {
    String readme = Files.readString(Fixtures.root().resolve("README.md"));
    assertThat(pages().filter(page -> !page.endsWith("README.md")))
        .allSatisfy(page -> assertThat(readme).contains("(docs/" + page.getFileName() + ")"));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksToAHeadingFindIt(Path page) throws IOException {
    Matcher link =
        Pattern.compile("\\]\\((?!https?:)([^)#]*)#([^)]+)").matcher(Files.readString(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(Files.readAllLines(target))
          .filteredOn(line -> line.startsWith("#"))
          .map(
              line ->
                  line.toLowerCase(Locale.ROOT)
                      .replaceAll("[^\\w -]", "")
                      .strip()
                      .replace(' ', '-'))
          .as(link.group())
          .contains(link.group(2));
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    assertThat(
            Pattern.compile("\\]\\((?!https?:)([^)#]+)")
                .matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allSatisfy(target -> assertThat(target).exists());
  }

  private static List<String> samplesOf(Path page) throws IOException {
    return Pattern.compile("(?s)```java\\R(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static void compile(String code, Path folder) throws IOException {
    Matcher name = Pattern.compile("(?m)^public class (\\w+)").matcher(code);
    Path file =
        Fixtures.write(
            folder.resolve((name.find() ? name.group(1) : "Sample") + ".java"),
            code.startsWith("import ") ? code : SURROUNDINGS.formatted(code));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                file.toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }
}
