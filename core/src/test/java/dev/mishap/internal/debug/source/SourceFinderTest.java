package dev.mishap.internal.debug.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.internal.mask.Masker;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import javax.tools.ToolProvider;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceFinderTest {
  private static final Masker MASKER = new Masker(List.of(), List.of());
  private static final String SOURCE =
      "package p.q;\nclass A { class B {} String password = \"hunter2\"; Object token = this; }\n";
  private static final StackTraceElement FRAME =
      new StackTraceElement("p.q.A$B", "lambda$run$0", "A.java", 2);
  @TempDir Path top;

  private Path compile(String source, String classes) throws IOException {
    Path file = Fixtures.write(top.resolve(source), SOURCE);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    top.resolve(classes).toString(),
                    file.toString()))
        .isZero();
    return top.resolve(classes);
  }

  private Path jar(String name, String entry, byte[] bytes) throws IOException {
    Files.createDirectories(top.resolve(name).getParent());
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(top.resolve(name)))) {
      out.putNextEntry(new ZipEntry(entry));
      out.write(bytes);
    }
    return top.resolve(name);
  }

  private static Snippet find(Path classPath, StackTraceElement frame, String... roots)
      throws IOException {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classPath.toUri().toURL()}, null)) {
      return new SourceFinder(List.of(roots), loader).snippet(frame, 0, MASKER);
    }
  }

  private static String text(Snippet snippet) {
    return snippet.lines().get(0).tokens().stream()
        .map(Snippet.Token::text)
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({
    "m/src/main/java, m/target/classes",
    "m/src/test/java, m/target/test-classes",
    "my app/src/main/java, my app/build/classes/java/main",
    "m/src/main/java, m/target/shop/WEB-INF/classes",
    "m/src, out/production/m",
    "flat, flat"
  })
  void sourceIsFoundFromWhereTheClassWasLoaded(String sources, String classes) throws IOException {
    Snippet snippet = find(compile(sources + "/p/q/A.java", classes), FRAME);
    assertThat(snippet.place()).isEqualTo(top.resolve(sources + "/p/q/A.java").toString());
    assertThat(snippet.stale()).isFalse();
    assertThat(text(snippet))
        .isEqualTo("class A { class B {} String password = \"********\"; Object token = this; }");
  }

  @ParameterizedTest
  @CsvSource({
    "repo/a-1.jar, repo/a-1-sources.jar",
    "files-2.1/g/a/1/aaa/a-1.jar, files-2.1/g/a/1/bbb/a-1-sources.jar"
  })
  void sourcesJarIsFound(String classes, String sources) throws IOException {
    jar(sources, "p/q/A.java", SOURCE.getBytes(UTF_8));
    assertThat(find(jar(classes, "p/q/A$B.class", new byte[0]), FRAME).place())
        .isEqualTo("a-1-sources.jar!/p/q/A.java");
  }

  @Test
  void kotlinFileIsFoundByItsPackageRatherThanItsFolder() throws IOException {
    Fixtures.write(top.resolve("m/src/main/kotlin/a/Util.kt"), "package other\nfun wrong() {}");
    Fixtures.write(top.resolve("m/src/main/kotlin/b/Util.kt"), "package p.q\nfun right() {}");
    Fixtures.write(top.resolve("m/build/classes/kotlin/main/p/q/UtilKt.class"), "");
    assertThat(
            text(
                find(
                    top.resolve("m/build/classes/kotlin/main"),
                    new StackTraceElement("p.q.UtilKt", "right", "Util.kt", 2))))
        .isEqualTo("fun right() {}");
  }

  @Test
  void extraRootIsSearchedAndNewerSourceIsMarked() throws IOException {
    Path classes = compile("elsewhere/p/q/A.java", "classes");
    assertThat(find(classes, FRAME)).isNull();
    Files.setLastModifiedTime(
        top.resolve("elsewhere/p/q/A.java"), FileTime.from(Instant.now().plusSeconds(60)));
    assertThat(find(classes, FRAME, top.resolve("elsewhere").toString()).stale()).isTrue();
  }

  @Test
  void jarWithAReproducibleBuildsDateIsStaleOnlyOnceTheSourceChanges() throws IOException {
    Path source = Fixtures.write(top.resolve("m/src/main/java/p/q/A.java"), SOURCE);
    Path jar = jar("m/target/app.jar", "p/q/A$B.class", new byte[0]);
    Files.setLastModifiedTime(jar, FileTime.from(Instant.parse("1980-02-01T00:00:00Z")));
    assertThat(find(jar, FRAME).stale()).isFalse();
    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
    assertThat(find(jar, FRAME).stale()).isTrue();
  }

  @Test
  void forgedFrameChoosesNoFile() throws IOException {
    Path classes = compile("m/src/main/java/p/q/A.java", "m/target/classes");
    Fixtures.write(top.resolve("m/src/main/java/p/Other.java"), "private");
    assertThat(find(classes, new StackTraceElement("p.q.A", "run", "../Other.java", 1))).isNull();
    assertThat(find(classes, new StackTraceElement("p.Other", "run", "Other.java", 1))).isNull();
    assertThat(find(classes, new StackTraceElement("p.q.A", "run", "A.java", 999))).isNull();
  }

  @Test
  void jdkSourceIsShownWhereTheJdkHasIt() throws Exception {
    for (String jdk : ChildJvm.jdks()) {
      assertThat(new ChildJvm(JdkFrame.class).on(jdk).run().out())
          .isEqualTo(
              Files.exists(Path.of(jdk, "lib", "src.zip"))
                  ? "src.zip!/java.base/java/lang/Integer.java"
                  : "none");
    }
  }

  static class JdkFrame {
    public static void main(String[] args) {
      Snippet snippet =
          new SourceFinder(List.of(), JdkFrame.class.getClassLoader())
              .snippet(
                  new StackTraceElement("java.lang.Integer", "parseInt", "Integer.java", 500),
                  1,
                  MASKER);
      System.out.print(snippet == null ? "none" : snippet.place());
    }
  }

  @Property(seed = "4", tries = 300)
  void colouringKeepsEveryCharacter(
      @ForAll @Size(max = 30) List<@IntRange(max = 9) Integer> picks) {
    String line =
        picks.stream()
            .map(List.of("/", "*", "\"", "'", "\\", " ", "if", "A", "1", "😀")::get)
            .collect(Collectors.joining());
    List<Snippet.Token> tokens = new ArrayList<>();
    Lexer.scan(line, "", tokens);
    assertThat(tokens.stream().map(Snippet.Token::text).collect(Collectors.joining()))
        .isEqualTo(line);
  }
}
