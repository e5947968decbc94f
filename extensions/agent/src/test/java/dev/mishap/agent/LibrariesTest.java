package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.agent.internal.transform.BareLines;
import dev.mishap.agent.internal.transform.ClassRewriter;
import dev.mishap.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Has the JVM verify every class of libraries that javac, ecj and the compilers of Kotlin, Scala,
 * Groovy and Clojure made, as it is and as the agent rewrites it.
 */
@Tag("ci")
class LibrariesTest {
  @Test
  void everyClassThatLinksStillLinks() throws Exception {
    String jdk = ChildJvm.jdks().get(ChildJvm.jdks().size() - 1);
    List<String> jars = new ArrayList<>();
    try (Stream<Path> fetched = Files.list(Program.FETCHED.resolve("libraries"))) {
      fetched.forEach(jar -> jars.add(jar.toString()));
    }
    Stream.of(
            "tomcat-embed-core",
            "tomcat-annotations-api",
            "jackson-databind",
            "jackson-core",
            "jackson-annotations")
        .forEach(name -> jars.add(Program.entry(name).toString()));
    Map<String, String> found =
        Program.sections(
            new ChildJvm(LibrariesTest.class).on(jdk).run(jars.toArray(String[]::new)));
    System.out.println(found.get("rewritten and verified") + "of " + found.get("of"));
    assertThat(found.get("broken")).isEmpty();
    assertThat(found.get("refused").lines()).allMatch(line -> line.endsWith("Java 5 or older"));
    assertThat(Integer.parseInt(found.get("rewritten and verified").strip())).isGreaterThan(10_000);
  }

  public static void main(String[] jars) throws IOException {
    Map<String, byte[]> original = new TreeMap<>();
    for (String path : jars) {
      try (JarFile jar = new JarFile(path)) {
        for (JarEntry entry : jar.stream().toList()) {
          if (entry.getName().matches("[^-]+\\.class")) {
            original.put(
                entry.getName().replaceAll("\\.class$", "").replace('/', '.'),
                jar.getInputStream(entry).readAllBytes());
          }
        }
      }
    }
    System.out.println("== refused");
    Map<String, byte[]> rewritten = new TreeMap<>(original);
    original.forEach(
        (name, bytes) -> {
          try {
            byte[] changed = ClassRewriter.rewrite(bytes, "java/lang/MishapHook", new BareLines());
            rewritten.put(name, changed == null ? bytes : changed);
          } catch (RuntimeException e) {
            System.out.println(name + ": " + e);
          }
        });
    System.out.println("== broken");
    Loader before = new Loader(original);
    Loader after = new Loader(rewritten);
    int verified = 0;
    for (String name : original.keySet()) {
      // Some need an optional dependency that is not here, with the agent or without.
      String fault = after.link(name);
      if (!fault.isEmpty() && (fault.contains("VerifyError") || before.link(name).isEmpty())) {
        System.out.println(name + ": " + fault);
      }
      verified += fault.isEmpty() && rewritten.get(name) != original.get(name) ? 1 : 0;
    }
    System.out.println("== rewritten and verified\n" + verified + "\n== of\n" + original.size());
  }

  private static final class Loader extends ClassLoader {
    private final Map<String, byte[]> classes;

    Loader(Map<String, byte[]> classes) {
      super(getPlatformClassLoader());
      this.classes = classes;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      byte[] bytes = classes.get(name);
      if (bytes == null) {
        throw new ClassNotFoundException(name);
      }
      return defineClass(name, bytes, 0, bytes.length);
    }

    /** Reflection links a class, and so verifies it, without initializing it. */
    String link(String name) {
      try {
        var unused = loadClass(name).getDeclaredConstructors();
        return "";
      } catch (ClassNotFoundException | LinkageError e) {
        return e.toString();
      }
    }
  }
}
