package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tools' jars, which exist only once their own module's tests are over. */
@Tag("ci")
class ToolsJarTest {
  @Test
  void bothTheShortNameAndTheInstalledArtifactRunByThemselves(@TempDir Path root) throws Exception {
    Fixtures.write(
        root.resolve("Paid.java"),
        "class Paid extends dev.mishap.exception.BusinessException { Paid() { super(\"PAID\", \"Paid\"); } }");
    List<Path> jars;
    try (Stream<Path> files = Files.list(Fixtures.root().resolve("extensions/tools/target"))) {
      jars =
          files
              .filter(f -> f.getFileName().toString().matches("mishap-tools(-[\\d.]+)?\\.jar"))
              .toList();
    }
    assertThat(jars).hasSize(2);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    for (Path jar : jars) {
      ChildJvm.Result result =
          ChildJvm.run(
              new ProcessBuilder(java, "-jar", jar.toString(), "catalog", root.toString()));
      assertThat(result.err()).isEmpty();
      assertThat(result.out()).contains("| PAID | 400 | 65 | no | Paid |");
      ChildJvm.Result full =
          ChildJvm.run(
              new ProcessBuilder(
                  "sh",
                  "-c",
                  "exec \"$@\" > /dev/full",
                  "sh",
                  java,
                  "-jar",
                  jar.toString(),
                  "--help"));
      assertThat(full.exitCode()).isEqualTo(74);
      assertThat(full.err()).contains("Could not write to standard output").doesNotContain("crash");
    }
  }
}
