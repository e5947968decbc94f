package dev.mishap.agent;

import static dev.mishap.agent.Program.AGENT;
import static dev.mishap.agent.Program.path;
import static dev.mishap.agent.Program.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which classes are recorded, in each way of starting an application. */
@Tag("ci")
class LaunchTest {
  private static final String JDK = System.getProperty("java.home");
  private static final String MAIN = "com.acme.shop.App";
  private static final String SEND = "send [this = Invoice{number=\"INV-7\"}, copies = 2]\n";
  private static final String CALL = "call [label = \"outside\", work = lambda]\n";
  private static final String ORDER = "order [id = 7]\n";

  @TempDir static Path home;
  private static Path classes;
  private static String jars;
  @TempDir Path folder;

  @BeforeAll
  static void build() throws Exception {
    classes =
        Program.compile(home.resolve("classes"), "-g", "Show", "App", "Invoice", "Helper", "Mocks");
    Path lib = Program.jars(home.resolve("lib"), Program.CORE);
    String from = classes.toString();
    tool(
        "jar",
        "cf",
        home + "/app.jar",
        "-C",
        from,
        "com/acme/shop",
        "-C",
        from,
        "com/acme/Show.class",
        "-C",
        from,
        "com/acme/Show$Case.class");
    tool("jar", "cf", home + "/billing.jar", "-C", from, "com/acme/billing");
    tool("jar", "cf", home + "/library.jar", "-C", from, "org");
    jars = path(home + "/app.jar", home + "/billing.jar", home + "/library.jar", lib + "/*");
  }

  private static String values(String jdk, String... arguments) throws Exception {
    ChildJvm.Result result = Program.java(jdk, arguments);
    assertThat(result.err()).doesNotContain("mishap-agent", "WARNING");
    return Program.sections(result).get("order");
  }

  @Test
  void byDefaultTheJarsThatShareTheMainClassesTopPackageAreRecorded() throws Exception {
    assertThat(values(JDK, AGENT, AGENT, "-cp", jars, MAIN)).isEqualTo(SEND + ORDER);
  }

  @Test
  void inAJarWithAllItsDependenciesTheLibrariesAreNot() throws Exception {
    try (Stream<Path> libraries = Files.list(home.resolve("lib"))) {
      for (Path library : libraries.toList()) {
        unpack(library, folder.resolve("all"));
      }
    }
    Files.deleteIfExists(folder.resolve("all/module-info.class"));
    String jar = folder + "/all in one.jar";
    tool(
        "jar",
        "cfe",
        jar,
        MAIN,
        "-C",
        folder + "/all",
        "dev",
        "-C",
        folder + "/all",
        "org",
        "-C",
        folder + "/all",
        "com",
        "-C",
        classes.toString(),
        "org/library",
        "-C",
        classes.toString(),
        "com/acme");
    assertThat(values(JDK, AGENT, "-jar", jar, "an argument")).isEqualTo(SEND + ORDER);
  }

  @Test
  void namedPackagesSettleIt() throws Exception {
    String named = "-Dmishap.application.packages=org.library,com.acme.shop";
    assertThat(values(JDK, AGENT, named, "-cp", jars, MAIN)).isEqualTo(CALL + ORDER);
    assertThat(values(JDK, AGENT + "=com.acme.billing", named, "-cp", jars, MAIN)).isEqualTo(SEND);
  }

  @Test
  void packagesFromASettingsFileApplyToClassesThatHadLoadedToo() throws Exception {
    Fixtures.write(
        folder.resolve("mishap.properties"),
        "mishap.application.packages=org.library,com.acme.shop");
    assertThat(values(JDK, AGENT, "-cp", path(folder, jars), MAIN)).isEqualTo(CALL + ORDER);
    Fixtures.write(
        folder.resolve("mishap.properties"), "mishap.application.packages=com.acme.billing");
    assertThat(values(JDK, AGENT, "-cp", path(folder, jars), MAIN)).isEqualTo(SEND);
  }

  @Test
  void packagesThatAreNamedLateChangeNoTraceOfARunningMethod() throws Exception {
    Fixtures.write(folder.resolve("mishap.properties"), "mishap.application.packages=org.library");
    assertThat(values(JDK, AGENT, "-Dtraces=true", "-cp", path(folder, jars), MAIN))
        .contains("App.main(App.java:")
        .isEqualTo(values(JDK, "-Dtraces=true", "-cp", path(folder, jars), MAIN));
  }

  @Test
  void withoutAVariableTableTheArgumentsAreShownByPosition() throws Exception {
    Program.compile(folder, "-g:none", "Show", "App", "Invoice", "Helper");
    assertThat(values(JDK, AGENT, "-cp", path(folder, jars), MAIN))
        .isEqualTo(
            """
            send [this = Invoice{number="INV-7"}]
            call [arg0 = "outside", arg1 = lambda]
            order [arg0 = 7]
            """);
    Program.compile(folder, "-g:none", "-parameters", "Helper");
    assertThat(values(JDK, AGENT, "-cp", path(folder, jars), MAIN)).contains(CALL);
  }

  @Test
  void aClassThatCannotBeTransformedLoadsUnchangedWithOneWarning() throws Exception {
    byte[] old = Files.readAllBytes(classes.resolve("org/library/Helper.class"));
    old[7] = 49;
    Files.write(
        Files.createDirectories(folder.resolve("org/library")).resolve("Helper.class"), old);
    ChildJvm.Result result = Program.java(JDK, AGENT, "-cp", path(folder, jars), MAIN);
    assertThat(Program.sections(result).get("order")).isEqualTo(SEND + ORDER);
    assertThat(result.err().lines().filter(line -> line.contains("mishap-agent")))
        .containsExactly(
            "WARN mishap-agent left org.library.Helper as it is, so its frames show no values: it was compiled for Java 5 or older");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void onTheModulePathClosedPackagesAreRead(String jdk) throws Exception {
    Path descriptor =
        Fixtures.write(folder.resolve("module-info.java"), "module shop { requires dev.mishap; }");
    String modules = path(home + "/lib", Program.entry("jspecify"));
    Path shop =
        Program.compile(
            folder.resolve("shop"),
            "-g",
            "-p",
            modules,
            descriptor.toString(),
            "Show",
            "App",
            "Invoice",
            "Helper");
    tool("jar", "cfe", folder + "/shop.jar", MAIN, "-C", shop.toString(), ".");
    assertThat(values(jdk, AGENT, "-p", path(folder + "/shop.jar", home + "/lib"), "-m", "shop"))
        .isEqualTo(SEND + CALL + ORDER);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void inASpringBootJarCoreAndTheApplicationAreInAChildLoader(String jdk) throws Exception {
    Path boot = folder.resolve("boot");
    unpack(Program.FETCHED.resolve("boot-loader.jar"), boot);
    unpack(home.resolve("app.jar"), boot.resolve("BOOT-INF/classes"));
    Path lib = Program.jars(boot.resolve("BOOT-INF/lib"), Program.CORE);
    Files.copy(home.resolve("billing.jar"), lib.resolve("billing.jar"));
    Files.copy(home.resolve("library.jar"), lib.resolve("library.jar"));
    Fixtures.write(
        boot.resolve("META-INF/MANIFEST.MF"),
        "Manifest-Version: 1.0\nMain-Class: org.springframework.boot.loader.launch.JarLauncher\nStart-Class: "
            + MAIN
            + "\n");
    tool("jar", "c0Mf", folder + "/boot.jar", "-C", boot.toString(), ".");
    assertThat(values(jdk, AGENT, "-jar", folder + "/boot.jar")).isEqualTo(SEND + ORDER);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void besideJacocoBothRecordWhatTheyWouldAlone(boolean jacocoFirst) throws Exception {
    Path coverage = folder.resolve("jacoco.exec");
    String jacoco =
        "-javaagent:"
            + Program.FETCHED.resolve("jacoco.jar")
            + "=append=false,includes=com.acme.shop.*:com.acme.billing.*,destfile="
            + coverage;
    assertThat(values(JDK, jacoco, "-cp", jars, MAIN)).isEmpty();
    String alone = classesIn(coverage);
    assertThat(alone).contains("com/acme/billing/Invoice");
    assertThat(
            values(
                JDK, jacocoFirst ? jacoco : AGENT, jacocoFirst ? AGENT : jacoco, "-cp", jars, MAIN))
        .isEqualTo(SEND + ORDER);
    assertThat(classesIn(coverage)).as("checksums and probes").isEqualTo(alone);
  }

  @Test
  void mockitoCanRewriteTheSameClass() throws Exception {
    ChildJvm.Result result =
        Program.withAgent(classes, "com.acme.Mocks")
            .option("-javaagent:" + Program.entry("mockito-core"))
            .run();
    assertThat(Program.sections(result).get("real")).isEqualTo(SEND.replace('7', '1'));
  }

  /** Returns the file but for its session's random id and times. */
  private static String classesIn(Path coverage) throws Exception {
    byte[] bytes = Files.readAllBytes(coverage);
    int start = 8 + bytes[7] + 16;
    return new String(
        bytes, start, bytes.length - start, java.nio.charset.StandardCharsets.ISO_8859_1);
  }

  private static void unpack(Path jar, Path into) throws Exception {
    try (FileSystem zip = FileSystems.newFileSystem(jar);
        Stream<Path> files = Files.walk(zip.getPath("/"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = into.resolve(file.toString().substring(1));
        Files.createDirectories(target.getParent());
        Files.write(target, Files.readAllBytes(file));
      }
    }
  }
}
