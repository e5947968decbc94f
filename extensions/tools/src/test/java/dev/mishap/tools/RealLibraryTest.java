package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("ci")
class RealLibraryTest {
  private static final String PACKAGE = "org.apache.commons.lang3";

  @Test
  void commonsLangStillCompilesAfterARewrite(@TempDir Path root) throws IOException {
    Project project = new Project(root);
    try (FileSystem jar = FileSystems.newFileSystem(Path.of("target/library-sources.jar"))) {
      for (Path file : new Project(jar.getPath("/")).sources()) {
        project.write(file.toString().substring(1), Files.readString(file, ISO_8859_1));
      }
    }
    project.succeed(
        "generate",
        PACKAGE,
        "IllegalArgumentException",
        "IllegalStateException",
        "NullPointerException",
        "UnsupportedOperationException",
        "IndexOutOfBoundsException",
        "NumberFormatException",
        "ArithmeticException",
        "NoSuchElementException",
        "NoSuchMethodException",
        "java.text.ParseException",
        "UncheckedIOException");

    assertThat(project.succeed("rewrite", PACKAGE))
        .isEqualTo("Changed 53 files: 291 throws, 47 imports added, 3 removed\n");

    project.assertCompiles();
    assertThat(project.succeed("rewrite", PACKAGE)).startsWith("Changed 0 files");
  }
}
