package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.encoder.JsonEncoder;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.acme.Orders;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.SAXParseException;

/** The operator learns at least what printStackTrace would have said. */
class NothingLostTest {
  private static final Channel COMMAND = Channel.of(Channel.Kind.CLI, "shop");

  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path crashes;

  /** Returns the log, the console, the crash file, and the debug report, page and JSON. */
  private List<String> outputs(Throwable thrown) throws IOException {
    // Or the debug outputs would quote this file, which has every expected text in it.
    thrown.setStackTrace(new StackTraceElement[] {new StackTraceElement("a.B", "c", "B.java", 1)});
    List<String> outputs = new ArrayList<>();
    String console =
        Mishap.builder()
            .set("mishap.crash.folder", crashes.toString())
            .build()
            .handle(thrown, COMMAND)
            .body();
    outputs.add(log.text());
    outputs.add(console);
    try (Stream<Path> files = Files.list(crashes)) {
      Path file = files.findFirst().orElseThrow();
      outputs.add(Files.readString(file));
      Files.delete(file);
    }
    for (Channel channel : List.of(COMMAND, Http.HTML, Http.JSON)) {
      outputs.add(Mishap.builder().debug(true).build().handle(thrown, channel).body());
    }
    log.clear();
    return outputs;
  }

  @Test
  void caretStaysUnderItsFaultAndNoLineCanPassForAnEntry() throws IOException {
    String query = "select " + "column, ".repeat(14) + "id FORM orders";
    String pointer = "\n" + " ".repeat(query.indexOf("FORM")) + "^\nERROR forged";
    for (String message : List.of("Syntax error\n" + query + pointer, query + pointer)) {
      for (String output : outputs(new IllegalStateException(message)).subList(0, 4)) {
        List<String> lines = output.lines().toList();
        int caret =
            lines.indexOf(lines.stream().filter(l -> l.endsWith("^")).findFirst().orElseThrow());
        assertThat(lines.get(caret).indexOf('^'))
            .as(output)
            .isEqualTo(lines.get(caret - 1).indexOf("FORM"));
        assertThat(output).contains("ERROR forged").doesNotContain("\nERROR forged", "\\n");
      }
    }
  }

  @Test
  void entryWithoutATraceHasTheLinesBelowItsFacts() {
    String id = Mishap.create().report(new BusinessException("A.B", "Two faults:\n a\n b"));
    assertThat(log.only().getFormattedMessage())
        .isEqualTo(
            "Incident "
                + id
                + " A.B: dev.mishap.exception.BusinessException: Two faults: ...\n"
                + "\t| Two faults:\n\t|  a\n\t|  b");
  }

  @Test
  void whatToStringAddsIsShownToTheOperatorAlone() throws IOException {
    Exception thrown = new SAXParseException("Premature end", null, "orders.xml", 12, 7);
    List<String> outputs = outputs(thrown);
    assertThat(outputs).allSatisfy(o -> assertThat(o).contains("orders.xml; lineNumber: 12"));
    assertThat(List.of(outputs.get(0), outputs.get(2))).allMatch(o -> o.contains("" + thrown));
    assertThat(Mishap.create().handle(thrown, Http.JSON).body()).doesNotContain("orders.xml");
  }

  @SuppressWarnings("OverrideThrowableToString")
  static class Described extends RuntimeException {
    private final String text;

    Described(String message, String text) {
      super(message);
      this.text = text;
    }

    @Override
    public String toString() {
      return text;
    }
  }

  @Test
  void toStringIsMaskedAndDoesNotDisplaceTheMessage() throws IOException {
    assertThat(outputs(new Described("refused", "Login[user=app, password=zq9" + "Plant]")))
        .allSatisfy(
            output ->
                assertThat(output)
                    .contains("Described", "user=app", "refused")
                    .doesNotContain("Plant"));
  }

  /** As the exceptions of mail and reactive libraries do. */
  static class Several extends RuntimeException {
    private final Throwable inner;

    Several(String message, Throwable inner) {
      super(message);
      this.inner = inner;
    }

    @Override
    public void printStackTrace(PrintWriter out) {
      super.printStackTrace(out);
      out.println("Failed part 1:");
      inner.printStackTrace(out);
    }
  }

  @Test
  void whatAnOwnPrintStackTraceAddsIsShown() throws IOException {
    assertThat(outputs(new Several("1 part failed", Orders.elsewhere("mailbox full"))))
        .allSatisfy(o -> assertThat(o).contains("Failed part 1", "mailbox full", "elsewhere"));
  }

  @Test
  void printStackTraceThatNeverEndsIsCut() {
    Mishap.create()
        .report(
            new RuntimeException("endless") {
              @Override
              public void printStackTrace(PrintStream out) {
                while (true) {
                  out.println("and more");
                }
              }
            });
    assertThat(log.text()).contains("and more", "[cut: ").hasSizeLessThan(30_000);
  }

  @Test
  void nextExceptionsAreShownOnceEachWithOrWithoutACause() throws IOException {
    for (Throwable cause : new Throwable[] {null, new IOException("socket")}) {
      SQLException batch = new SQLException("Batch failed", cause);
      batch.setNextException(new SQLException("row 1 is a duplicate"));
      batch.setNextException(new SQLException("row 2 is too long"));
      List<String> outputs = outputs(new IllegalStateException("Cannot save", batch));
      assertThat(outputs.get(0)).containsOnlyOnce("row 1").containsOnlyOnce("row 2");
      assertThat(outputs.subList(2, 6)).allMatch(o -> o.contains("row 1") && o.contains("row 2"));
    }
    SQLException detail = new SQLException("the detail");
    SQLException both = new SQLException("Batch failed", detail);
    both.setNextException(detail);
    detail.setNextException(both);
    assertThat(outputs(both).get(0)).containsOnlyOnce("the detail").doesNotContain("CIRCULAR");
  }

  @Test
  void jsonLogHasTheRealClassesAndEscapesOnce() throws IOException {
    Throwable cause = catchThrowable(() -> Pattern.compile("a(\"b".trim()));
    Mishap.create()
        .report(
            new TechnicalException("A.B", "C:\\tmp \"x\" password=zq9" + "Plant", cause)
                .withContext("note", "one\ntwo"));
    JsonEncoder encoder = new JsonEncoder();
    encoder.start();
    JsonNode entry = new ObjectMapper().readTree(new String(encoder.encode(log.only()), UTF_8));
    assertThat(entry.at("/throwable/className").asText())
        .isEqualTo(TechnicalException.class.getName());
    assertThat(entry.at("/throwable/message").asText())
        .isEqualTo("C:\\tmp \"x\" password=********");
    assertThat(entry.at("/throwable/cause/className").asText())
        .isEqualTo(cause.getClass().getName());
    assertThat(entry.at("/throwable/cause/message").asText())
        .isEqualTo("Unclosed group near index 4\n\t| a(\"b");
    assertThat(entry.toString()).contains("one\\n").doesNotContain("\\\\n", "StandIn", "Plant");
  }

  @Property(seed = "15", tries = 300)
  void firstEntryHoldsEveryLineOfPrintStackTrace(@ForAll long seed) {
    Throwable thrown = generate(new Random(seed), new ArrayList<>(), 0);
    StringWriter printed = new StringWriter();
    thrown.printStackTrace(new PrintWriter(printed));
    LogCapture capture = new LogCapture();
    capture.beforeEach(null);
    try {
      Mishap.create().report(thrown);
      String trace = ThrowableProxyUtil.asString(capture.only().getThrowableProxy());
      for (String line : printed.toString().lines().toList()) {
        String content =
            line.strip()
                .replaceAll("^(Caused by: |Suppressed: )?(\\[CIRCULAR REFERENCE: )?|]$", "");
        // A first line that the second points into moves down, away from its class.
        for (String part : content.split("[:;] ", 2)) {
          if (!content.matches("\\.\\.\\. \\d+ more")) {
            assertThat(trace).as(printed.toString()).contains(part.strip());
          }
        }
      }
      assertThat(trace.lines().skip(1)).allMatch(line -> line.matches("\\s.*|Caused by: .*"));
    } finally {
      capture.afterEach(null);
    }
  }

  /** At most 40 throwables of 60 frames each, which is within the default limits. */
  private static Throwable generate(Random random, List<Throwable> made, int depth) {
    String message = random.nextInt(6) == 0 ? null : text(random);
    Throwable thrown =
        switch (random.nextInt(6)) {
          case 0 -> new Described(message, text(random));
          case 1 -> new SAXParseException(message, null, text(random), random.nextInt(99), 1);
          case 2 -> new Several(message, withFrames(new IOException(text(random)), random));
          case 3 ->
              new Exception(message) {
                private final String local = text(random);

                @Override
                public String getLocalizedMessage() {
                  return local;
                }
              };
          case 4 -> new SQLException(message);
          default -> new IllegalStateException(message);
        };
    made.add(withFrames(thrown, random));
    if (depth < 3) {
      for (int i = random.nextInt(3); i > 0; i--) {
        Throwable other = related(random, made, depth);
        if (other != thrown) {
          thrown.addSuppressed(other);
        }
      }
      Throwable cause = random.nextInt(4) == 0 ? thrown : related(random, made, depth);
      if (cause != thrown && !(thrown instanceof SAXParseException)) {
        thrown.initCause(cause);
      }
    }
    return thrown;
  }

  private static Throwable related(Random random, List<Throwable> made, int depth) {
    return random.nextInt(8) == 0
        ? made.get(random.nextInt(made.size()))
        : generate(random, made, depth + 1);
  }

  private static Throwable withFrames(Throwable thrown, Random random) {
    StackTraceElement[] stack = new StackTraceElement[random.nextInt(60)];
    for (int i = 0; i < stack.length; i++) {
      int site = random.nextInt(500);
      stack[i] =
          i > 0 && random.nextInt(3) == 0
              ? stack[i - 1]
              : new StackTraceElement("com.acme.Step" + site, "run", "Step.java", site);
    }
    thrown.setStackTrace(stack);
    return thrown;
  }

  private static String text(Random random) {
    String[] parts = {
      "order ", "é漢", "\n", "\n  ^", "\r\n", "\t", "{}", "%s", "\\", "\"", ": ", "a=b "
    };
    StringBuilder text = new StringBuilder("t" + random.nextInt(1_000_000));
    for (int i = random.nextInt(8); i > 0; i--) {
      text.append(parts[random.nextInt(parts.length)]).append(random.nextInt(1000));
    }
    return text.toString();
  }
}
