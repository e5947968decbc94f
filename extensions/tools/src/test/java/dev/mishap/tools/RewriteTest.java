package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.mishap.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RewriteTest {
  private static final String PLAIN =
      "package shop;\nclass A {\n  void f() { throw new IllegalStateException(); }\n}\n";

  private Project project;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new Project(root);
    project.succeed(
        "generate", "shop", "IllegalStateException", "IOException", "UncheckedIOException");
  }

  @Test
  void onlyThrowsAndImportsChangeAndASecondRunChangesNothing() throws IOException {
    project.write(
        "shop/cart/Cart.java",
        """
        package shop.cart;

        import java.io.IOException; // still caught
        import java.io.UncheckedIOException;

        class Cart {
          void f(IllegalStateException kept) {
            try {
              throw new IOException("throw new IOException()");
            } catch (IOException e) {
              throw new /* why */ UncheckedIOException(e);
            } catch (IllegalStateException e) {
              throw (new java.lang.IllegalStateException(new IllegalStateException()));
            }
          }
        }
        """);
    assertThat(project.succeed("rewrite", "shop"))
        .isEqualTo("Changed 1 file: 3 throws, 3 imports added, 1 removed\n");
    assertThat(project.read("shop/cart/Cart.java"))
        .isEqualTo(
            """
        package shop.cart;

        import java.io.IOException; // still caught
        import shop.ShopIOException;
        import shop.ShopIllegalStateException;
        import shop.ShopUncheckedIOException;

        class Cart {
          void f(IllegalStateException kept) {
            try {
              throw new ShopIOException("throw new IOException()");
            } catch (IOException e) {
              throw new /* why */ ShopUncheckedIOException(e);
            } catch (IllegalStateException e) {
              throw (new ShopIllegalStateException(new IllegalStateException()));
            }
          }
        }
        """);
    project.assertCompiles();
    assertThat(project.succeed("rewrite", "shop")).startsWith("Changed 0 files");
  }

  @Test
  void dryRunPrintsTheDiffAndWritesNothing() throws IOException {
    project.write("shop/A.java", PLAIN + "// \u001b[31m\n");
    assertThat(project.succeed("rewrite", "shop", "--dry-run"))
        .isEqualTo(
            """
        --- shop/A.java
        +++ shop/A.java
        @@ -1,5 +1,5 @@
         package shop;
         class A {
        -  void f() { throw new IllegalStateException(); }
        +  void f() { throw new ShopIllegalStateException(); }
         }
         // \\u001b[31m
        Would change 1 file: 1 throw, 0 imports added, 0 removed
        """);
    assertThat(project.read("shop/A.java")).startsWith(PLAIN);
  }

  @Test
  void eachKindOfThrowIsRewrittenOrReported() throws IOException {
    // A # stands for a class that is to be rewritten. A comment has the reason why one is not.
    String code =
        """
        package shop; import java.io.*; import org.vendor.UncheckedIOException;
        class A { void f(org.vendor.Orders orders, java.util.Optional<String> o) throws Exception {
          enum Local { A }
          o.orElseThrow(() -> new #IllegalStateException());
          o.orElseThrow(() -> { return o.isEmpty() ? new #IOException() : new ShopIOException(); });
          orders.find(7).orElseThrow(#IllegalStateException::new);
          orders.each(order -> { throw new #IllegalStateException(order.id()); });
          orders.each(order -> { throw new IOException(); }); // may be inferred
          run(() -> { throw new IOException(); }); // may be inferred
          try { throw new IOException(); } catch (EOFException e) {} // the catch of EOFException
          throw switch (1) { default -> new #IllegalStateException().initCause(null); };
          throw new IllegalStateException() {}; // an anonymous class
          throw new UncheckedIOException(); // is not in the JDK
          throw new Error(); // java.lang.Error has no stand-in
          var e = new IOException(); // not thrown here
          throw e; // made elsewhere
          class IllegalStateException extends Error {} throw new IllegalStateException(); }
          class Parent { class IllegalStateException extends Error {} }
          class Child extends Parent { void f() { throw new IllegalStateException(); } }
          interface Job<E extends Exception> { void run() throws E; }
          <E extends Exception> void run(Job<E> job) throws E {} }
        """;
    project.write("shop/A.java", code.replace("#", ""));
    String report = project.run("rewrite", "shop").err();
    assertThat(project.read("shop/A.java")).isEqualTo(code.replace("#", "Shop"));
    List<String> lines = code.lines().toList();
    for (String line : lines.stream().filter(l -> l.contains("//")).toList()) {
      String place = "shop/A.java:" + (lines.indexOf(line) + 1);
      assertThat(report).containsPattern(place + ": left alone: .*" + line.replaceAll(".*// ", ""));
    }
    assertThat(report).hasLineCount(8);
  }

  @ParameterizedTest
  @CsvSource({"public Shop, Shop, lacks one of", "class, abstract class, would not compile"})
  void editedStandInIsNotUsed(String from, String to, String why) throws IOException {
    String own = "shop/ShopIllegalStateException.java";
    project.write(own, project.read(own).replaceFirst(from, to));
    project.write("shop/A.java", PLAIN);
    assertThat(project.run("rewrite", "shop").err()).contains("A.java:3: left alone", why);
    assertThat(project.read("shop/A.java")).isEqualTo(PLAIN);
  }

  @Test
  @Tag("ci")
  void newestSyntaxIsRead() throws Exception {
    String jdk = ChildJvm.jdks().get(ChildJvm.jdks().size() - 1);
    String release = Files.readString(Path.of(jdk, "release"));
    assumeTrue(release.matches("(?s).*JAVA_VERSION=.(2[3-9]|[3-9]).*"));
    project.write("shop/A.java", PLAIN.replace("class", "import module java.base; class"));
    new ChildJvm(MishapTools.class).on(jdk).run("rewrite", project.root().toString(), "shop");
    assertThat(project.read("shop/A.java")).contains("new ShopIllegalStateException");
  }

  @Test
  void nameThatTheFileUsesForSomethingElseIsWrittenInFull() throws IOException {
    project.write("shop/cart/B.java", "package shop.cart; class ShopIllegalStateException {}");
    project.write("shop/cart/A.java", PLAIN.replace("shop", "shop.cart"));
    project.succeed("rewrite", "shop");
    assertThat(project.read("shop/cart/A.java"))
        .contains("new shop.ShopIllegalStateException()")
        .doesNotContain("import");
  }

  @Test
  void otherComponentsAreLeftAlone() throws IOException {
    project.succeed("generate", "shop.cart", "Exception");
    project.write("shop/cart/A.java", PLAIN.replace("shop", "shop.cart"));
    project.write("shopping/A.java", PLAIN.replace("shop", "shopping"));
    String report = project.run("rewrite", "shop").err();
    assertThat(report).hasLineCount(1).contains("shop.cart has stand-ins");
    assertThat(project.refuse("rewrite", "shopping")).contains("run generate first");
  }

  @Test
  void brokenFileIsNamedAndLeftWhileTheRestIsRewritten() throws IOException {
    project.write("shop/A.java", PLAIN);
    project.write("shop/Broken.java", PLAIN + "oops");
    assertThat(project.refuse("rewrite", "shop"))
        .contains("shop/Broken.java: cannot be parsed: (line");
    assertThat(project.read("shop/Broken.java")).isEqualTo(PLAIN + "oops");
    assertThat(project.read("shop/A.java")).contains("ShopIllegal");
  }

  @Test
  void linkAndPermissionsSurvive() throws IOException {
    Path real = project.write("elsewhere.txt", PLAIN);
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rwxr-----"));
    Path link = Files.createSymbolicLink(project.root().resolve("shop/A.java"), real);
    project.succeed("rewrite", "shop");
    assertThat(link).isSymbolicLink().content().contains("ShopIllegal");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rwxr-----");
  }
}
