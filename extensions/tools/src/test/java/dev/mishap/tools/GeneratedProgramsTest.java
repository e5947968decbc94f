package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class GeneratedProgramsTest {
  private static final String NESTINGS =
      """
      try { if (c) throw new IOException(); % } catch (EOFException eof) {}
      try { % } catch (Exception e) { throw e; }
      Job<IOException> job = wrap(() -> { if (c) throw new IOException(); }); %
      wrap(() -> { % }).run();
      java.util.Optional.empty().orElseThrow(() -> new IOException()); %""";
  private static final String FIELDS =
      "status(409) status(503) exitCode(3) outage() attempts(1) redirect(T) message(T)";

  @Provide
  Arbitrary<List<String>> nestings() {
    return Arbitraries.of(NESTINGS.split("\n")).list().ofMaxSize(4).uniqueElements();
  }

  @Property(tries = 12, seed = "19")
  void rewrittenProgramStillCompiles(@ForAll("nestings") List<String> nestings) throws IOException {
    Project project = Project.fresh();
    project.succeed("generate", "p", "IOException");
    String body = nestings.stream().reduce("throw new IOException();", (a, b) -> b.replace("%", a));
    project.write(
        "p/A.java",
        """
        package p; import java.io.*; interface Job<E extends Exception> { void run() throws E; }
        class A { <E extends Exception> Job<E> wrap(Job<E> job) { return job; }
          void f(boolean c) throws Exception { if (c) throw new IOException(); %s } }"""
            .formatted(body));
    assertThat(project.succeed("rewrite", "p")).startsWith("Changed 1 file");
    project.assertCompiles();
  }

  @Provide
  Arbitrary<List<String>> rules() {
    var when = Arbitraries.of("b", "if (!off) b", "if (off) b");
    var match =
        Arbitraries.of("on(Paid.class", "on(Exception.class", "onCode(T", "onMatch(e -> !off");
    var parts = Combinators.combine(when, match, Arbitraries.of(FIELDS.split(" ")));
    return parts.as("%s.%s, r -> r.%s);"::formatted).list().ofMaxSize(5);
  }

  @Property(tries = 12, seed = "19")
  void sourceNeverContradictsTheExactCatalog(@ForAll("rules") List<String> all) throws IOException {
    Project project = Project.fresh();
    project.write(
        "A.java",
        """
        class Paid extends dev.mishap.exception.BusinessException { Paid() { super(A.T, "Paid"); } }
        class A { static final String T = "T"; static boolean off;
          static Object m() { var b = dev.mishap.Mishap.builder(); %s return b; } }"""
            .formatted(String.join("", all)));
    project.assertCompiles();
    String exact = project.succeed("catalog", "--class-path", project.classes(), "--mishap=A#m");
    String row = project.succeed("catalog").lines().toList().get(4).replace("|", "\\|");
    assertThat(exact)
        .doesNotContain("run time")
        .containsPattern(row.replace("*at run time*", "\\w+"));
  }
}
