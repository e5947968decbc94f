package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/**
 * Methods of random nested statements. Each prints its own variables just before it fails, and the
 * agent must have recorded just those.
 */
class GeneratedProgramsTest {
  private static final int METHODS = 150;

  @Property(tries = 2, seed = "18", shrinking = ShrinkingMode.OFF)
  void theRecordedValuesAreThoseThatTheMethodItselfSaw(@ForAll Random random) throws Exception {
    StringBuilder source = new StringBuilder("package com.acme; public class Made {\n");
    StringBuilder main = new StringBuilder();
    for (int i = 0; i < METHODS; i++) {
      String body = new Method(random).block(List.of("v0"), 0, true);
      source.append("static void m%d(int v0) throws Exception { %s }\n".formatted(i, body));
      main.append("Show.of(\"m%d\", () -> m%d(%d));\n".formatted(i, i, i));
    }
    source.append(
        """
        static void fail(String seen) { System.out.println(seen); throw new Error(); }
        static void other() throws java.io.IOException { throw new java.io.IOException(); }
        public static void main(String[] args) { args = null; %s } }
        """
            .formatted(main));
    Path folder = Files.createTempDirectory(Path.of("target"), "generated").toAbsolutePath();
    Program.compile(
        folder,
        "-g",
        "Show",
        Fixtures.write(folder.resolve("Made.java"), source.toString()).toString());
    ChildJvm.Result result = Program.withAgent(folder, "com.acme.Made").run();
    assertThat(result.err()).doesNotContain("mishap-agent");
    Map<String, String> shown = Program.sections(result);
    for (int i = 0; i < METHODS; i++) {
      List<String> lines = shown.get("m" + i).lines().toList();
      assertThat(lines).hasSize(3).last().isEqualTo("m" + i + " " + lines.get(0));
    }
  }

  private static final class Method {
    private static final List<String> DECLARATIONS =
        List.of(
            "int %s = v0 + 1;",
            "long %s = v0 * 3L;",
            "double %s = v0 / 2.0;",
            "boolean %s = v0 > 9;",
            "Object %s = null;",
            "Number %s = v0 % 2 == 0 ? (Number) v0 : (Number) 1L;",
            "java.util.List<Integer> %s = new java.util.ArrayList<>(java.util.List.of(v0));");

    private final Random random;
    private int names;

    Method(Random random) {
      this.random = random;
    }

    /** Returns statements, of which exactly one fails if that is asked for. */
    String block(List<String> outer, int depth, boolean fails) {
      List<String> scope = new ArrayList<>(outer);
      StringBuilder out = new StringBuilder();
      for (int count = random.nextInt(3); count > 0; count--) {
        scope.add("v" + ++names);
        out.append(
            DECLARATIONS.get(random.nextInt(DECLARATIONS.size())).replace("%s", "v" + names));
        out.append(depth < 3 && random.nextInt(4) == 0 ? nested(scope, depth + 1, false) : "");
      }
      if (!fails) {
        return out + "v0 += String.valueOf(v0).length();";
      }
      if (depth < 4 && random.nextInt(5) > 0) {
        return out + nested(scope, depth + 1, true);
      }
      return out
          + scope.stream()
              .map(name -> name + " = \" + " + name + " + \"")
              .collect(Collectors.joining(", ", "fail(\"[", "]\");"));
    }

    private String nested(List<String> scope, int depth, boolean fails) {
      String name = "v" + ++names;
      List<String> wider = new ArrayList<>(scope);
      wider.add(name);
      int kind = random.nextInt(7);
      String body = block(kind == 0 ? wider : scope, depth, fails);
      String aside = block(scope, 4, false);
      return switch (kind) {
        case 0 -> "for (int N = 0; N < 2; N++) {".replace("N", name) + body + "}";
        case 1 -> "synchronized (Made.class) {" + body + "}";
        case 2 -> "try {" + body + "} finally {" + aside + "}";
        case 3 -> "try {" + body + "} catch (RuntimeException " + name + ") {" + aside + "}";
        case 4 ->
            "try {" + body + "} catch (Error " + name + ") {" + aside + "throw " + name + ";}";
        case 5 ->
            "try { other(); } catch (java.io.IOException "
                + name
                + ") {"
                + aside
                + "} {"
                + body
                + "}";
        default ->
            "new StringBuilder(switch (v0) { default -> { try {"
                + body
                + "} finally {"
                + aside
                + "} yield 1; } });";
      };
    }
  }
}
