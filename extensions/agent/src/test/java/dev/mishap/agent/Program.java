package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds and runs the small applications in {@code src/test/resources/programs}. */
final class Program {
  static final String AGENT = "-javaagent:" + System.getProperty("agent.jar");
  static final Path FETCHED = Path.of("target", "fetched").toAbsolutePath();

  /** Core and what it needs, by the names that their files or folders have. */
  static final List<String> CORE =
      List.of(
          "core",
          "slf4j-api",
          "jackson-databind",
          "jackson-core",
          "jackson-annotations",
          "jmustache");

  static final Path SOURCES =
      Fixtures.root().resolve("extensions/agent/src/test/resources/programs");

  private Program() {}

  /** Compiles with javac's options and the programs' class names, which may come in any order. */
  static Path compile(Path classes, String... arguments) {
    List<String> all = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    all.addAll(List.of("-cp", System.getProperty("java.class.path")));
    for (String argument : arguments) {
      all.add(
          argument.matches("[A-Z]\\w+")
              ? SOURCES.resolve(argument + ".java").toString()
              : argument);
    }
    tool("javac", all.toArray(String[]::new));
    return classes;
  }

  static void tool(String name, String... arguments) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    int code = ToolProvider.findFirst(name).orElseThrow().run(out, out, arguments);
    assertThat(code).as(said.toString()).isZero();
  }

  static ChildJvm withAgent(Path classes, String main) {
    return new ChildJvm(main).withClassPath(classes).option(AGENT);
  }

  /** Runs this JDK's {@code java}, or another's, with exactly these arguments. */
  static ChildJvm.Result java(String home, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(home + "/bin/java", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(arguments));
    return ChildJvm.run(new ProcessBuilder(command));
  }

  /** Copies entries of the tests' class path into a folder, as jars. */
  static Path jars(Path folder, List<String> names) throws IOException {
    Files.createDirectories(folder);
    for (String name : names) {
      Path entry = entry(name);
      Path jar = folder.resolve(name + ".jar");
      if (Files.isDirectory(entry)) {
        tool("jar", "cf", jar.toString(), "-C", entry.toString(), ".");
      } else {
        Files.copy(entry, jar);
      }
    }
    return folder;
  }

  static Path entry(String name) {
    String pattern =
        name.contains("adapter") || name.equals("core")
            ? ".*/" + name + "/target/[^/]+"
            : ".*/" + name + "-\\d[^/]+jar";
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> entry.replace('\\', '/').matches(pattern))
        .map(Path::of)
        .findFirst()
        .orElseThrow();
  }

  static String path(Object... entries) {
    return Stream.of(entries).map(Object::toString).collect(Collectors.joining(File.pathSeparator));
  }

  /** Splits a program's output at its lines of {@code == name}. */
  static Map<String, String> sections(ChildJvm.Result result) {
    assertThat(result.exitCode()).as(result.out() + result.err()).isZero();
    Map<String, String> sections = new LinkedHashMap<>();
    String name = "";
    for (String line : result.out().lines().toList()) {
      if (line.startsWith("== ")) {
        name = line.substring(3);
        sections.put(name, "");
      } else {
        sections.merge(name, line + "\n", String::concat);
      }
    }
    return sections;
  }
}
