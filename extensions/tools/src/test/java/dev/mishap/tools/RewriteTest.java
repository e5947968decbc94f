package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "import org.vendor.IllegalStateException; class A { { throw new IllegalStateException(); } }",
        "class A { class IllegalStateException extends Error {} { throw new IllegalStateException(); } }",
        "class B { class IllegalStateException extends Error {} } class A extends B { { throw new IllegalStateException(); } }",
        "class A { { class IllegalStateException extends Error {} throw new IllegalStateException(); } }",
        "import java.io.*; class A { { try { throw new IOException(); } catch (EOFException e) {} } }"
      })
  void throwOfAnotherTypeOrOneThatACatchDependsOnIsLeftAlone(String code) throws IOException {
    project.write("shop/A.java", "package shop; " + code);
    assertThat(project.succeed("rewrite", "shop")).startsWith("Changed 0 files");
  }

  @Test
  void nameThatTheFileUsesForSomethingElseIsWrittenInFull() throws IOException {
    project.write(
        "shop/cart/ShopIllegalStateException.java",
        "package shop.cart; class ShopIllegalStateException extends Error {}");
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
    assertThat(project.succeed("rewrite", "shop")).startsWith("Changed 0 files");
    assertThat(project.refuse("rewrite", "shopping")).contains("run generate first");
  }

  @Test
  void exceptionThatLostAConstructorIsNotUsed() throws IOException {
    String own = "shop/ShopIllegalStateException.java";
    project.write(
        own,
        project
            .read(own)
            .replace("public ShopIllegalStateException()", "ShopIllegalStateException()"));
    project.write("shop/A.java", PLAIN);
    assertThat(project.run("rewrite", "shop").err()).startsWith("shop/A.java:3: left alone");
    assertThat(project.read("shop/A.java")).isEqualTo(PLAIN);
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
