package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An application of two modules under org.apache, with a library that Mishap has never heard of.
 */
class ApplicationFramesTest {
  private static final String MAIN = "org.apache.shop.cli.Main";
  private static final String OWN = "org.apache.shop.core.Stock " + MAIN + " ";

  @TempDir static Path folder;

  @BeforeAll
  static void compile() throws IOException {
    module("vendor", "net.vendor.Pool", "public static void get() { throw new Error(); }");
    module(
        "core",
        "org.apache.shop.core.Stock",
        "public static void take() { net.vendor.Pool.get(); }");
    module(
        "cli",
        MAIN,
        """
        public static void main(String[] args) {
          var mishap = dev.mishap.Mishap.builder().push(dev.mishap.Stage.REPORT, incident -> {
            for (var frame : incident.failure().frames()) {
              System.out.print(frame.application() ? frame.element().getClassName() + " " : "");
            }
            System.err.print(incident.fingerprint());
            return dev.mishap.Flow.STOP;
          }).build();
          try { org.apache.shop.core.Stock.take(); } catch (Error e) { mishap.report(e); }
        }
        """);
  }

  private static void module(String name, String className, String body) throws IOException {
    int dot = className.lastIndexOf('.');
    Path source =
        Fixtures.write(
            folder.resolve(className.substring(dot + 1) + ".java"),
            "package %s; public class %s { %s }"
                .formatted(className.substring(0, dot), className.substring(dot + 1), body));
    String classPath =
        String.join(
            java.io.File.pathSeparator,
            System.getProperty("java.class.path"),
            path("vendor"),
            path("core"));
    tool("javac", "-proc:none", "-cp", classPath, "-d", path(name), source.toString());
    tool("jar", "cf", path(name + ".jar"), "-C", path(name), ".");
  }

  private static String path(String name) {
    return folder.resolve(name).toString();
  }

  private static void tool(String name, String... args) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
        .isZero();
  }

  private static ChildJvm from(String... entries) {
    ChildJvm child = new ChildJvm(MAIN);
    List.of(entries).forEach(entry -> child.withClassPath(folder.resolve(entry)));
    return child;
  }

  @Test
  void ownFramesAndTheFingerprintAreTheSameFromFoldersAndFromJars() throws Exception {
    ChildJvm.Result folders = from("cli", "core", "vendor.jar").run();
    assertThat(folders.out()).isEqualTo(OWN);
    assertThat(from("cli.jar", "core.jar", "vendor.jar").run()).isEqualTo(folders);
  }

  @Test
  void shadedJarFallsBackOnPackages() throws Exception {
    Path facade =
        Path.of(org.slf4j.Logger.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Files.copy(facade, folder.resolve("all.jar"));
    for (String module : List.of("cli", "core", "vendor")) {
      tool("jar", "uf", path("all.jar"), "-C", path(module), ".");
    }
    assertThat(from("all.jar").run().out()).isEqualTo("net.vendor.Pool " + OWN);
  }

  @Test
  void settingWins() throws Exception {
    assertThat(
            from("cli", "core", "vendor.jar")
                .env("MISHAP_APPLICATION_PACKAGES", "net.vendor")
                .run()
                .out())
        .isEqualTo("net.vendor.Pool ");
  }
}
