package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the one-way arrows between packages, as jdeps reads them from the compiled classes. */
class ArchitectureTest {
  private static final Set<String> CORE_API =
      Set.of(
          "dev.mishap",
          "dev.mishap.exception",
          "dev.mishap.inspect",
          "dev.mishap.concurrent",
          "dev.mishap.logback",
          "dev.mishap.port");
  private static final Map<String, Set<String>> ARROWS = new TreeMap<>();

  @BeforeAll
  static void read(@TempDir Path merged) throws IOException {
    // Merged without their module descriptors, which jdeps would want to resolve.
    try (Stream<Path> files =
        Files.find(
            Fixtures.root(),
            12,
            (file, attributes) ->
                file.toString()
                    .replace('\\', '/')
                    .matches(".*/target/classes/dev/mishap/.*\\.class"))) {
      int count = 0;
      for (Path file : files.toList()) {
        Files.copy(file, merged.resolve("C" + count++ + ".class"));
      }
    }
    StringWriter out = new StringWriter();
    java.util.spi.ToolProvider.findFirst("jdeps")
        .orElseThrow()
        .run(new PrintWriter(out), new PrintWriter(out), "-verbose:package", merged.toString());
    Pattern.compile("(?m)^\\s+(dev\\.mishap\\S*)\\s+->\\s+(dev\\.mishap\\S*)")
        .matcher(out.toString())
        .results()
        .forEach(
            arrow ->
                ARROWS
                    .computeIfAbsent(arrow.group(1), from -> new TreeSet<>())
                    .add(arrow.group(2)));
    assertThat(ARROWS)
        .containsKeys(
            "dev.mishap",
            "dev.mishap.web",
            "dev.mishap.cli",
            "dev.mishap.grpc",
            "dev.mishap.jaxrs",
            "dev.mishap.worker.kafka",
            "dev.mishap.spring");
  }

  private static String artifactOf(String name) {
    return CORE_API.contains(name) || name.startsWith("dev.mishap.internal")
        ? "core"
        : name.split("\\.", -1)[2];
  }

  @Test
  void otherArtifactsKnowOnlyCoresApiAndCoreKnowsNoneOfThem() {
    // The starter and the tools also build on the public packages of these artifacts.
    Set<String> alsoAllowed =
        Set.of(
            "spring -> worker",
            "spring -> web",
            "spring -> grpc",
            "spring -> client",
            "spring -> inbox",
            "spring -> sentry",
            "spring -> opentelemetry",
            "inbox -> worker",
            "inboxserver -> inbox",
            "inboxserver -> httpserver",
            "tools -> cli");
    assertThat(ARROWS)
        .allSatisfy(
            (from, targets) ->
                assertThat(targets)
                    .allMatch(
                        to ->
                            artifactOf(from).equals(artifactOf(to))
                                || CORE_API.contains(to)
                                || (!to.contains(".internal")
                                    && alsoAllowed.contains(
                                        artifactOf(from) + " -> " + artifactOf(to)))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "web.", "jaxrs.", "spring.", "worker.", "inbox.", "tools."})
  void eachInternalPackageIsOnTheMapAndUsesOnlyThoseBelowIt(String artifact) throws IOException {
    String internal = "dev.mishap." + artifact + "internal.";
    Predicate<String> mapped = name -> name.startsWith(internal) && !name.contains(".vendor");
    String page = Files.readString(Fixtures.root().resolve("docs/architecture.md"));
    int start = page.indexOf("| `dev.mishap." + artifact + "internal` |");
    List<String> map =
        Pattern.compile("`([a-z.]+)`")
            .matcher(page.substring(start, page.indexOf('\n', start)))
            .results()
            .skip(1)
            .map(name -> internal + name.group(1))
            .toList();
    assertThat(map)
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(ARROWS.keySet().stream(), ARROWS.values().stream().flatMap(Set::stream))
                .filter(mapped)
                .collect(Collectors.toSet()));
    for (String from : map) {
      assertThat(ARROWS.getOrDefault(from, Set.of()))
          .as("what " + from + " uses")
          .filteredOn(mapped)
          .isSubsetOf(map.subList(map.indexOf(from), map.size()));
    }
  }

  @Test
  void noPackageOutsideCoreHasMoreThanTwentyFiles() throws IOException {
    try (Stream<Path> files = Files.walk(Fixtures.root())) {
      Map<Path, Long> sizes =
          files
              .filter(
                  file ->
                      file.toString()
                          .replace('\\', '/')
                          .matches(".*(?<!/core)/src/main/java/dev/mishap/.*/[A-Z]\\w*\\.java"))
              .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
      assertThat(sizes)
          .hasSizeGreaterThan(40)
          .allSatisfy((folder, size) -> assertThat(size).isLessThanOrEqualTo(20));
    }
  }

  @Test
  void coresRootPackageHoldsLittleButItsApi() throws IOException {
    try (Stream<Path> files =
        Files.list(Fixtures.root().resolve("core/src/main/java/dev/mishap"))) {
      assertThat(files.filter(Files::isRegularFile)).hasSizeBetween(16, 24);
    }
  }

  @Test
  void onlyTheTableOfPortsTellsKindsOfChannelApart() throws IOException {
    Pattern branch =
        Pattern.compile(
            "[=!]= Channel\\.Kind\\.|case [A-Z, ]*\\b(HTTP|CLI|THREAD|TASK)\\b|\\bPort\\.[A-Z]+\\b");
    try (Stream<Path> files = Files.walk(Fixtures.root().resolve("core/src/main/java"))) {
      assertThat(files.filter(file -> file.toString().matches(".*(?<!Port)\\.java")))
          .isNotEmpty()
          .allSatisfy(file -> assertThat(file).content().doesNotContainPattern(branch));
    }
  }

  /**
   * Public types are fronts for the internal packages below them, so only there do arrows return.
   */
  @Test
  void noPackageLeadsBackToItself() {
    Map<String, Set<String>> arrows = new TreeMap<>(ARROWS);
    arrows.replaceAll(
        (from, targets) ->
            targets.stream()
                .filter(to -> from.contains(".internal") || !to.contains(".internal"))
                .collect(Collectors.toSet()));
    for (String start : arrows.keySet()) {
      Set<String> reached = new HashSet<>();
      Deque<String> open = new ArrayDeque<>(arrows.get(start));
      while (!open.isEmpty()) {
        String next = open.pop();
        if (reached.add(next)) {
          open.addAll(arrows.getOrDefault(next, Set.of()));
        }
      }
      assertThat(reached).doesNotContain(start);
    }
  }
}
