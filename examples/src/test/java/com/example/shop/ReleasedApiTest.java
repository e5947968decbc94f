package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The breaks of a release that japicmp lets through. The property {@code released.jars} names the
 * folder that .ci/released-jars has filled.
 */
@Tag("ci")
class ReleasedApiTest {
  private static final Pattern CLOSED_TYPE =
      Pattern.compile(
          "(?ms)^public [a-z ]*class (\\S+?)(?:<[^\\n]*>)? extends java\\.lang\\.(Enum|Record)\\b(.*?)^}");

  static List<String> artifacts() throws IOException {
    assertThat(System.getProperty("released.jars")).as("the property released.jars").isNotNull();
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("released.jars")))) {
      return files
          .filter(file -> file.toString().endsWith(".jar"))
          // An artifact that is new since the release has an empty jar.
          .filter(jar -> !module(jar).packages().isEmpty())
          .map(jar -> jar.getFileName().toString())
          .map(name -> name.substring(0, name.length() - ".jar".length()))
          .sorted()
          .toList();
    }
  }

  /** A user's switch may name every constant, and a record pattern names every component. */
  @ParameterizedTest
  @MethodSource("artifacts")
  void publicEnumsKeepTheirConstantsAndRecordsTheirComponents(String artifact) throws IOException {
    Map<String, List<String>> now = closedTypes(current(artifact));
    assertThat(closedTypes(released(artifact)))
        .allSatisfy(
            (type, members) ->
                assertThat(now.get(type))
                    .as("the constants or components of " + type)
                    .isEqualTo(members));
  }

  @Test
  void comparisonSeesConstantsAndComponents() throws IOException {
    assertThat(closedTypes(released("mishap-core")))
        .containsEntry("dev.mishap.Flow", List.of("CONTINUE", "STOP", "QUIT"))
        .containsEntry("dev.mishap.Decision", List.of("field", "value", "by"))
        .containsKey("dev.mishap.Channel$Kind");
  }

  @ParameterizedTest
  @MethodSource("artifacts")
  void artifactKeepsItsPlaceInTheBomItsModuleNameAndItsExports(String artifact) throws IOException {
    assertThat(Fixtures.root().resolve("bom/pom.xml"))
        .content()
        .contains("<artifactId>" + artifact + "</artifactId>");
    ModuleDescriptor before = module(released(artifact));
    ModuleDescriptor now = module(current(artifact));
    assertThat(now.name()).isEqualTo(before.name());
    assertThat(now.exports()).containsAll(before.exports());
  }

  private static Path released(String artifact) {
    return Path.of(System.getProperty("released.jars"), artifact + ".jar");
  }

  private static Path current(String artifact) throws IOException {
    try (Stream<Path> jars =
        Files.find(
            Fixtures.root(),
            4,
            (file, attributes) ->
                file.getFileName().toString().matches(artifact + "-\\d.*\\d\\.jar"))) {
      List<Path> found = jars.toList();
      assertThat(found).as("the jar of the released artifact " + artifact).hasSize(1);
      return found.get(0);
    }
  }

  private static ModuleDescriptor module(Path jar) {
    return ModuleFinder.of(jar).findAll().iterator().next().descriptor();
  }

  /** Read by javap, because loading the classes would need every optional dependency. */
  private static Map<String, List<String>> closedTypes(Path jar) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-private"));
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.matches("dev/mishap/.*\\.class") && !name.contains("/internal/"))
          .forEach(name -> arguments.add("jar:" + jar.toUri() + "!/" + name));
    }
    StringWriter out = new StringWriter();
    PrintWriter printer = new PrintWriter(out);
    int status =
        ToolProvider.findFirst("javap")
            .orElseThrow()
            .run(printer, printer, arguments.toArray(String[]::new));
    assertThat(status).as(out.toString()).isZero();
    Map<String, List<String>> types = new TreeMap<>();
    for (Matcher type = CLOSED_TYPE.matcher(out.toString()); type.find(); ) {
      // An interface's members are always public, but no program can name those of a hidden one.
      String outer = type.group(1).replaceFirst("\\$.*", "");
      if (out.toString().contains("\ninterface " + outer + " ")) {
        continue;
      }
      String member =
          type.group(2).equals("Enum")
              ? "public static final " + Pattern.quote(type.group(1)) + " (\\w+);"
              : "private final [^(\\n]+ (\\w+);";
      types.put(
          type.group(1),
          Pattern.compile(member).matcher(type.group(3)).results().map(m -> m.group(1)).toList());
    }
    return types;
  }
}
