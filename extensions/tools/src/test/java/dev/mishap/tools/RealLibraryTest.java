package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("ci")
class RealLibraryTest {
  private static final String PACKAGE = "org.apache.commons.lang3";

  @Test
  void commonsLangStillCompilesAfterARewrite(@TempDir Path root) throws Exception {
    Project project = new Project(root);
    var source = getClass().getResource("/org/apache/commons/lang3/Range.java");
    try (var jar = FileSystems.newFileSystem(source.toURI(), Map.of())) {
      for (Path file : new Project(jar.getPath("/")).sources()) {
        project.write(file.toString().substring(1), Files.readString(file, ISO_8859_1));
      }
    }
    String types =
        " IllegalArgument IllegalState NullPointer UnsupportedOperation IndexOutOfBounds"
            + " NumberFormat Arithmetic NoSuchElement NoSuchMethod java.text.Parse UncheckedIO";
    project.succeed("generate", (PACKAGE + types.replaceAll("\\S+", "$0Exception")).split(" ", -1));

    assertThat(project.succeed("rewrite", PACKAGE))
        .isEqualTo("Changed 53 files: 291 throws, 47 imports added, 3 removed\n");

    project.assertCompiles();
    assertThat(project.succeed("rewrite", PACKAGE)).startsWith("Changed 0 files");
  }
}
