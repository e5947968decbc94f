package dev.mishap.tools.internal.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.tools.Project;
import dev.mishap.tools.internal.io.Folders;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ConstructorSignature;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GenerateTest {
  private Project project;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new Project(root);
  }

  @Test
  void subclassHasTheConstructorsOfItsParent() throws IOException {
    assertThat(project.succeed("generate", "shop", "UncheckedIOException"))
        .isEqualTo("wrote shop/ShopFailure.java\nwrote shop/ShopUncheckedIOException.java\n");
    assertThat(project.read("shop/ShopUncheckedIOException.java"))
        .isEqualTo(
            """
        package shop;

        /** This component's kind of {@link java.io.UncheckedIOException}. */
        public class ShopUncheckedIOException extends java.io.UncheckedIOException implements ShopFailure {
          private static final long serialVersionUID = 1L;

          public ShopUncheckedIOException(java.io.IOException cause) {
            super(cause);
          }

          public ShopUncheckedIOException(String message, java.io.IOException cause) {
            super(message, cause);
          }
        }
        """);
  }

  @Test
  @Tag("ci")
  void everyThrowableOfJavaBaseCanBeExtended() throws IOException {
    var sources = Compilation.read(List.of(project.root()), null, List.of());

    List<String> requests = new ArrayList<>(List.of("shop"));
    Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
    for (Path file : Folders.find(List.of(base), n -> n.matches(".*(Exception|Error).class"))) {
      String name = base.relativize(file).toString().replace(".class", "").replaceAll("[/$]", ".");
      var type = sources.elements().getTypeElement(name);
      if (NameClashCheck.compiledThrowables(TypeHierarchy.simple(name), sources).contains(name)
          && type.getModifiers().equals(Set.of(Modifier.PUBLIC))
          && !ConstructorSignature.of(type, "", sources).isEmpty()) {
        requests.add(name + ":Own" + requests.size());
      }
    }
    assertThat(requests).hasSizeGreaterThan(200);
    project.succeed("generate", requests.toArray(String[]::new));
    project.assertCompiles();
  }

  @Test
  void parentMayBeMishapsOrInTheSourcesOrNamedLater() throws IOException {
    project.write(
        "base/Base.java",
        """
        package base;
        import java.util.*;
        public class Base extends Exception {
          public enum Kind { A }
          protected Base(Kind kind, Map<String, ? extends List<int[]>> map, Object... rest) throws java.io.IOException {}
          Base() {}
        }
        """);
    project.succeed(
        "generate",
        "shop",
        "Late:Later",
        "base.Base:Late",
        "ValidationException:BadForm",
        "ApplicationException:Root");
    project.succeed("generate", "shop", "Later:Latest");
    assertThat(project.read("shop/Latest.java"))
        .contains(
            "public Latest(base.Base.Kind kind, java.util.Map<String, ? extends java.util.List<int[]>> map, Object... rest) throws java.io.IOException");
    assertThat(project.read("shop/Root.java"))
        .contains("public Root(String errorCode, String message)");
    project.assertCompiles();
  }

  @Test
  void nothingIsOverwrittenWithoutForce() throws IOException {
    project.write("shop/Gone.java", "package shop; class Gone {}");
    assertThat(project.refuse("generate", "shop", "Exception", "Exception:Gone"))
        .contains("shop/Gone.java", "--force");
    assertThat(project.sources()).hasSize(1);
    Files.createSymbolicLink(project.root().resolve("shop/Last.java"), Path.of("/dev/null"));
    assertThat(project.run("generate", "shop", "Error:Last", "--force").exitCode()).isEqualTo(74);
    assertThat(project.sources()).hasSize(1);
    project.succeed("generate", "shop", "Exception:Gone", "--force");
    assertThat(project.read("shop/Gone.java")).contains("extends Exception");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      RuntimeException:IllegalStateException | could hide java.lang.IllegalStateException
      Exception:IOException                  | could hide java.io.IOException
      Exception:String                       | could hide java.lang.String
      Exception:Vendor                       | shop/Uses.java:1 takes from org.vendor.*
      Exception:Second                       | already declared at shop/Uses.java:1
      --prefix= Exception                    | must be the start of a class name
      Nonsense                               | write RuntimeException:Nonsense
      CertificateException                   | is ambiguous
      java.lang.String:Text                  | it is not a known exception
      A:B B:A                                | its own ancestor
      Exception:../Out                       | is not a class name
      Exception:ShopFailure                  | the marker interface
      Exception:A Error:A                    | asked for twice
      A:B:C                                  | neither
      Exception:record                       | would not compile
      """)
  void badRequestIsRefusedBeforeAnythingIsWritten(String request, String reason)
      throws IOException {
    String uses = "package shop; import org.vendor.*; class Uses { Vendor v; } class Second {}";
    project.write("shop/Uses.java", uses);
    assertThat(project.refuse("generate", ("shop " + request).split(" ", -1))).contains(reason);
    assertThat(project.sources()).hasSize(1);
  }
}
