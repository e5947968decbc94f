package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application that is a named module, and opens nothing. */
@Tag("ci")
class NamedModuleTest {
  private static final String MAIN =
      """
      package shop;
      import dev.mishap.*;
      public class Main {
        public static void main(String[] args) {
          Channel browser = new Channel() {
            public Kind kind() { return Kind.HTTP; }
            public String name() { return "GET /"; }
            public String header(String name) { return name.equals("Accept") ? "text/html" : null; }
          };
          Mishap mishap = Mishap.builder().set("mishap.exit.deadline", "2m").build();
          System.out.print(mishap.handle(new dev.mishap.exception.HttpException(404, "Gone"), browser).body());
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void itsPagesAreUsedOnTheModulePathAndInALinkedImage() throws Exception {
    String libraries =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry ->
                    entry.matches(
                        ".*(target.classes|(slf4j-api|jmustache|jspecify|jackson-\\w+)-2?[^3][^/]*\\.jar)"))
            .filter(entry -> !entry.contains("test-support"))
            .collect(Collectors.joining(File.pathSeparator));
    Path classes = folder.resolve("shop");
    Fixtures.write(classes.resolve("mishap/pages/4xx.html"), "Own page: {{detail}}");
    Fixtures.write(classes.resolve("mishap/pages/50x.html"), "Sorry");
    run(
        tool("javac"),
        "-p",
        libraries,
        "-d",
        classes,
        Fixtures.write(folder.resolve("module-info.java"), "module shop { requires dev.mishap; }"),
        Fixtures.write(folder.resolve("Main.java"), MAIN));
    Path jar = folder.resolve("shop.jar");
    run(tool("jar"), "cf", jar, "-C", classes, ".");
    Path image = folder.resolve("image");
    String withJar = libraries + File.pathSeparator + jar;
    run(tool("jlink"), "-p", withJar, "--add-modules", "shop", "--output", image);
    assertThat(
            Stream.of(
                run(
                    tool("java"),
                    "-p",
                    libraries + File.pathSeparator + classes,
                    "-m",
                    "shop/shop.Main"),
                run(tool("java"), "-p", withJar, "-m", "shop/shop.Main"),
                run(image.resolve("bin/java"), "-m", "shop/shop.Main")))
        .allSatisfy(
            result -> {
              assertThat(result.out()).isEqualTo("Own page: Gone");
              assertThat(result.err()).containsOnlyOnce("WARN").contains("Did you mean 5xx.html?");
            });
  }

  private static Path tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name);
  }

  private static ChildJvm.Result run(Object... command) throws Exception {
    ChildJvm.Result result =
        ChildJvm.run(new ProcessBuilder(Stream.of(command).map(Object::toString).toList()));
    assertThat(result.exitCode()).as(result.out() + result.err()).isZero();
    return result;
  }
}
