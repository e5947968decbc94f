package dev.mishap.internal.debug;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.inspect.Hint;
import dev.mishap.internal.debug.source.Snippet;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.render.Terminal;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.snapshot.SnapshotOptions;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class ConsoleReportTest {
  private static String report(Terminal terminal, String message) {
    IOException cause = new IOException("Disk is full");
    cause.setStackTrace(
        new StackTraceElement[] {
          frame("java.io.A"),
          frame("java.io.B"),
          frame("java.io.C"),
          frame("com.acme.shop.orders.export.Shop")
        });
    RuntimeException thrown = new RuntimeException(message, cause);
    TraceOutline outline =
        TraceOutline.of(
            new Snapshot(
                    thrown,
                    List.of(),
                    new SnapshotOptions(
                        64,
                        256,
                        8192,
                        () -> new Masker(List.of(), List.of()),
                        name -> name.startsWith("com.acme"),
                        List.of(),
                        false))
                .top());
    Snippet snippet =
        new Snippet(
            "Shop.java",
            true,
            false,
            10,
            List.of(
                line(9, "void save() {"),
                line(10, "  out.write(order, theRestOfAVeryLongArgumentList);")));
    return new ConsoleReport(terminal)
        .throwables(outline)
        .source(snippet)
        .frames(outline, false)
        .hints(List.of(new Hint("No room.", "Free some space.")))
        .finish(Map.of("incident", "42"));
  }

  private static StackTraceElement frame(String type) {
    return new StackTraceElement(type, "save", Text.simpleName(type) + ".java", 10);
  }

  private static Snippet.Line line(int number, String text) {
    return new Snippet.Line(number, List.of(new Snippet.Token(Snippet.Kind.PLAIN, text)));
  }

  @Test
  void wideUnicode() {
    assertThat(report(Terminal.REMOTE, "Cannot save"))
        .isEqualTo(
            """

          × java.lang.RuntimeException
          │ Cannot save
          ╰─▶ java.io.IOException
              Disk is full

               ╭─ Shop.java:10
             9 │ void save() {
          ▶ 10 │   out.write(order, theRestOfAVeryLongArgumentList);
               ╰─

          at java.io.A.save(A.java:10)
             … 2 more library frames in java.io
          at com.acme.shop.orders.export.Shop.save(Shop.java:10)

          hint: No room. Free some space.

          incident: 42
        """);
  }

  @Test
  void narrowAscii() {
    assertThat(
            report(
                new Terminal(false, false, 40), "Cannot save the order that the customer placed"))
        .isEqualTo(
            """

          x java.lang.RuntimeException
          | Cannot save the order that the
          | customer placed
          `-> java.io.IOException
              Disk is full

               ,- Shop.java:10
             9 | void save() {
          > 10 |   out.write(order, theRestOfAV~
               `-

          at java.io.A.save(A.java:10)
             ... 2 more library frames in
               java.io
          at ~rs.export.Shop.save(Shop.java:10)

          hint: No room. Free some space.

          incident: 42
        """);
  }

  @Property(seed = "5", tries = 200)
  void everyLineFitsTheWidth(
      @ForAll @IntRange(min = 40, max = 120) int width,
      @ForAll @StringLength(max = 300) String message) {
    assertThat(report(new Terminal(false, true, width), message).lines())
        .allMatch(line -> Terminal.columnsOf(line) <= width);
  }
}
