package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the rule that other projects' insides are touched only in vendor packages. */
class VendorRuleTest {
  private static final String MESSAGE =
      "(getMessage|getLocalizedMessage|getDescription|getReplyText|CauseChain\\.message)\\(";
  private static final Pattern INSIDES =
      Pattern.compile(
          String.join(
              "|",
              "etAccessible|makeAccessible|privateLookupIn|DirectFieldAccessor|ReflectionUtils\\.[gs]etField",
              "StackWalker|getStackTrace\\(\\)|CauseChain(\\.|::)frames|\"sun\\.(misc|reflect)\\.[A-Z]",
              MESSAGE + "[^;{]*\\.(contains|matches|startsWith|endsWith|equals)\\(",
              "\\.(matcher|equals)\\([^;{]*" + MESSAGE));

  /** These match the pattern, but what they read is the user's or Mishap's own. */
  private static final Map<String, List<String>> OWN_INSIDES =
      Map.of(
          "copy, group or compare the frames and messages of the user's exceptions",
          List.of(
              "Problem",
              "port.CauseChain",
              "internal.snapshot.ApplicationCode",
              "internal.snapshot.Fingerprint",
              "internal.snapshot.SnapshotNode",
              "internal.report.Namesakes",
              "grpc.StatusOrigin",
              "jaxrs.internal.exchange.RepeatedFailure",
              "junit.MishapExtension"),
          "look at the worker's own thread",
          List.of("worker.internal.attempt.Interruptions", "worker.internal.lifecycle.WorkerStack"),
          "read the classes, variables or context objects that the user has given them",
          List.of(
              "internal.mask.OwnSecrets",
              "tools.internal.evaluate.ApplicationMembers",
              "agent.internal.Installation",
              "agent.internal.copy.Access",
              "agent.internal.record.StackPosition"),
          "read the servlet filter's own message",
          List.of("spring.internal.web.SendError"));

  /** The main source without its comments, by the class's name after "dev.mishap.". */
  private static final Map<String, String> SOURCE = new TreeMap<>();

  @BeforeAll
  static void read() throws IOException {
    String root = ".*/src/main/java/dev/mishap/";
    try (Stream<Path> files = Files.walk(Fixtures.root())) {
      for (Path file : files.filter(each -> each.toString().endsWith(".java")).toList()) {
        String path = file.toString().replace('\\', '/');
        if (path.matches(root + "(?!testing/).*") && !path.contains("/target/")) {
          SOURCE.put(
              path.replaceFirst(root, "").replace(".java", "").replace('/', '.'),
              Files.readString(file).replaceAll("(?m)^\\s*(/\\*|\\*|//).*", ""));
        }
      }
    }
  }

  @Test
  void privateMembersStackWalksAndWordingAreOnlyInVendorPackages() {
    assertThat(SOURCE.keySet())
        .filteredOn(name -> !name.contains("internal.vendor."))
        .filteredOn(name -> INSIDES.matcher(SOURCE.get(name)).find())
        .containsExactlyInAnyOrderElementsOf(
            OWN_INSIDES.values().stream().flatMap(List::stream).toList());
  }

  @Test
  void nothingUsesUnsafe() {
    assertThat(SOURCE).isNotEmpty();
    assertThat(SOURCE.keySet()).noneMatch(name -> SOURCE.get(name).contains("misc.Unsafe"));
  }

  @Test
  void eachVendorPackageIsInTheManualsTable() throws IOException {
    String page = Files.readString(Fixtures.root().resolve("docs/vendors.md"));
    List<String> listed =
        Pattern.compile("(?m)^\\| `([a-z.]+)` \\|")
            .matcher(page)
            .results()
            .map(row -> row.group(1))
            .toList();
    assertThat(SOURCE.keySet())
        .filteredOn(name -> name.matches(".*internal\\.vendor\\.[a-z]+\\..*"))
        .map(name -> name.replaceFirst("^internal", "core.internal"))
        .map(name -> name.replaceFirst("internal\\.vendor\\.([a-z]+)\\..*", "$1"))
        .hasSameElementsAs(listed);
  }
}
