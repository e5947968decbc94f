package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MishapToolsTest {
  @Test
  void processWritesUtf8InAnyLocaleAndReportsAFailureAsJson(@TempDir Path root) throws Exception {
    Fixtures.write(root.resolve("mishap-messages.properties"), "A.title=Caf\u00e9");
    Fixtures.write(root.resolve("mishap-messages_fr.properties"), "");

    ChildJvm jvm = new ChildJvm(MishapTools.class).env("LC_ALL", "C");
    ChildJvm.Result result = jvm.run("catalog", root.toString(), "--error-format=json");

    assertThat(result.exitCode()).isEqualTo(65);
    assertThat(result.out()).contains("| A | en | Caf\u00e9 |");
    assertThat(result.err())
        .startsWith("mishap-messages_fr.properties has no A.title\n{")
        .contains("TOOLS.INPUT");
  }

  @Test
  void jdkWithoutItsReflectionFactoryIsToldSoAndWritesNoCatalog(@TempDir Path root)
      throws Exception {
    Fixtures.write(root.resolve("mishap-messages.properties"), "A.title=Gone");
    var jdk =
        new ChildJvm(MishapTools.class).option("--limit-modules=java.se,jdk.compiler,jdk.zipfs");

    ChildJvm.Result result = jdk.run("catalog", root.toString());

    assertThat(result.exitCode()).isEqualTo(69);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("has no sun.reflect.ReflectionFactory");
  }

  @Test
  void javaWithoutACompilerIsToldSo(@TempDir Path root) throws Exception {
    var jre = new ChildJvm(MishapTools.class).option("--limit-modules=java.se");
    assertThat(jre.run("rewrite", root.toString(), "shop").err()).contains("run this with a JDK");
  }
}
