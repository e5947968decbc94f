package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Orders;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DebugPageTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  /** Frames that all have source: lines of this project's own longer classes. */
  private static <T extends Throwable> T withFrames(T thrown, int count, int first) {
    List<String> classes = List.of("Incident", "Mishap", "Rule", "internal.mask.SecretScan");
    thrown.setStackTrace(
        IntStream.range(first, first + count)
            .mapToObj(
                i ->
                    new StackTraceElement(
                        "dev.mishap." + classes.get(i % 4),
                        "method" + i,
                        classes.get(i % 4).replaceAll(".*\\.", "") + ".java",
                        30 + i % 170))
            .toArray(StackTraceElement[]::new));
    return thrown;
  }

  private static String page(Mishap.Builder builder, Throwable thrown) {
    return builder.debug(true).build().handle(thrown, Http.HTML).body();
  }

  @Test
  void hundredFramesAllHaveSourceWithin300KiB() {
    String page =
        page(
            Mishap.builder().set("mishap.application.packages", "dev.mishap"),
            withFrames(new RuntimeException(), 100, 0));
    assertThat(page.split("<mark", -1)).hasSize(101);
    assertThat(page.getBytes(UTF_8).length).isLessThan(300 * 1024);
  }

  @ParameterizedTest
  @ValueSource(ints = {32 * 1024, 1 << 20})
  void pageKeepsItsLimitAndMarksTheCuts(int limit) {
    Throwable chain = new IOException("the root");
    for (int i = 0; i < 70; i++) {
      chain = withFrames(new RuntimeException("<".repeat(9000), chain), 1024, i * 1024);
    }
    String page = page(Mishap.builder().set("mishap.limit.page", "" + limit), chain);
    assertThat(page.getBytes(UTF_8).length).isLessThanOrEqualTo(limit);
    assertThat(page).contains("omitted", "the root").endsWith("</html>\n");
  }

  @ParameterizedTest
  @CsvSource({
    "idea, idea://open?file=/my%20shop/src",
    "vscode, vscode://file/my%20shop/src",
    "cursor, cursor://file/my%20shop/src",
    "zed, zed://file/my%20shop/src",
    "sublime, subl://open?url=file:///my%20shop/src",
    "netbeans, netbeans://open/?f=/my%20shop/src"
  })
  void editorLinkIsMappedToTheDevelopersMachine(String editor, String start) {
    assertThat(
            page(
                Mishap.builder()
                    .set("mishap.editor.name", editor)
                    .set("mishap.editor.paths", Path.of("").toAbsolutePath() + "=/my shop"),
                Orders.failure("x")))
        .contains("href=\"" + start + "/test/java/com/acme/Orders.java");
  }

  @Test
  void curlCommandIsNeverCutToFitThePage() {
    Http request = Http.HTML.with("X-Note", "a word ".repeat(4000));
    Mishap.Builder builder = Mishap.builder().debug(true);
    assertThat(builder.build().handle(new IOException(), request).body())
        .contains("a word ".repeat(4000) + "&#39;");
    builder.set("mishap.limit.page", "64KiB");
    assertThat(builder.build().handle(new IOException(), request).body())
        .contains("id=\"curl\"># The command is left out, to keep the page small.</pre>");
  }

  @Test
  void editorCanBeAnyUrl() {
    assertThat(
            page(
                Mishap.builder().set("mishap.editor.url", "edit:{line}@{file}"),
                Orders.failure("x")))
        .containsPattern("href=\"edit:\\d+@.*Orders.java\"");
  }

  @Test
  void ownTablesAreLazyAndTheEnvironmentIsOptional() {
    AtomicInteger reads = new AtomicInteger();
    Mishap.Builder builder =
        Mishap.builder()
            .push(
                Stage.RENDER,
                incident -> {
                  incident.addTable("Basket", () -> Map.of("reads", reads.incrementAndGet()));
                  incident.addTable(
                      "Broken",
                      () -> {
                        throw new IllegalStateException();
                      });
                  return Flow.CONTINUE;
                });
    builder.build().handle(new RuntimeException(), Http.HTML);
    assertThat(reads).hasValue(0);
    assertThat(page(builder, new IOException()))
        .contains("<h2>Basket</h2>", "Reading this table threw")
        .doesNotContain(">PATH<");
    assertThat(reads).hasValue(1);
    assertThat(page(builder.set("mishap.show-environment", "true"), new IOException()))
        .contains(">PATH<");
  }

  @Test
  void productionLoadsNothingThatReadsSource() throws Exception {
    assertThat(new ChildJvm(Production.class).option("-verbose:class").run().out())
        .contains("dev.mishap.internal.render.PageRenderer")
        .doesNotContain("dev.mishap.internal.debug");
  }

  static class Production {
    public static void main(String[] args) {
      Http.ALL.forEach(request -> Mishap.create().handle(Orders.wrapped(), request));
    }
  }
}
