package com.librarytest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Generates a client from the live document with openapi-generator, and runs it. */
@Tag("ci")
class GeneratedClientTest {
  private static final String CALLER =
      """
      import org.openapitools.client.*;
      import org.openapitools.client.api.*;
      import org.openapitools.client.model.*;

      public class Caller {
        public static void main(String[] args) throws Exception {
          ApiClient client = new ApiClient();
          client.updateBaseUri(args[0]);
          BooksApi books = new BooksApi(client);
          System.out.println(books.add(new Book().mainTitle("Emma").pages(3)).getMainTitle());
          try {
            books.add(new Book().mainTitle("").pages(3));
          } catch (ApiException e) {
            Problem problem = client.getObjectMapper().readValue(e.getResponseBody(), Problem.class);
            ProblemField wrong = problem.getErrors().get(0);
            System.out.println(problem.getStatus() + " " + problem.getCode());
            System.out.println(wrong.getField() + " " + wrong.getMessage() + " " + wrong.getCode());
          }
        }
      }
      """;

  @ParameterizedTest
  @CsvSource({"servlet, 3_0", "reactive, 3_1"})
  void clientCompilesAndReadsFieldErrors(String stack, String version, @TempDir Path folder)
      throws Exception {
    String format = "--springdoc.api-docs.version=openapi_" + version;
    try (var library = RunningLibrary.start(stack, RunningLibrary.ON, format)) {
      Path document =
          Files.writeString(folder.resolve("api.json"), library.document("books").toString());
      generate(document, folder);
      Path sources = folder.resolve("src/main/java");
      Files.writeString(sources.resolve("Caller.java"), CALLER);
      compile(sources, folder);

      ChildJvm.Result result = new ChildJvm("Caller").withClassPath(sources).run(library.url());

      assertThat(result.out().lines())
          .as(result.err())
          .containsExactly(
              "Emma", "422 VALIDATION_FAILED", "main_title must not be blank NotBlank");
    }
  }

  /** The generator also validates the document, and fails if that is not OpenAPI. */
  private static void generate(Path document, Path folder) throws Exception {
    ChildJvm.Result result =
        ChildJvm.run(
            new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                "target/generator/openapi-generator-cli.jar",
                "generate",
                "--generator-name=java",
                "--library=native",
                "--additional-properties=useJakartaEe=true,openApiNullable=false",
                "--input-spec=" + document,
                "--output=" + folder));
    assertThat(result.exitCode()).as(result.out() + result.err()).isZero();
  }

  /** Puts each class beside its source. */
  static void compile(Path sources, Path moreClasses) throws Exception {
    String classPath = moreClasses + File.pathSeparator + System.getProperty("java.class.path");
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-parameters", "-cp", classPath));
    try (Stream<Path> files = Files.walk(sources)) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int result =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(result).as(errors.toString(UTF_8)).isZero();
  }
}
