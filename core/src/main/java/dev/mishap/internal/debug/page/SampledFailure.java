package dev.mishap.internal.debug.page;

import static dev.mishap.internal.debug.page.SampleReader.list;
import static dev.mishap.internal.debug.page.SampleReader.map;
import static dev.mishap.internal.debug.page.SampleReader.text;
import static dev.mishap.internal.debug.page.SampleReader.texts;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.text.Lines;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.MaskedVariable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One throwable of a sample. */
record SampledFailure(
    String type,
    @Nullable String message,
    @Nullable String description,
    List<Frame> frames,
    @Nullable Failure cause,
    List<Failure> suppressed,
    @Nullable String cut,
    boolean circular)
    implements Failure {

  static Failure of(Map<?, ?> data) {
    return new SampledFailure(
        text(data, "type"),
        (String) data.get("message"),
        (String) data.get(data.containsKey("description") ? "description" : "message"),
        list(data.get("frames"), frame -> frame(map(frame))),
        data.get("cause") instanceof Map<?, ?> cause ? of(cause) : null,
        list(data.get("suppressed"), each -> of(map(each))),
        (String) data.get("cut"),
        data.containsKey("circular"));
  }

  private static Frame frame(Map<?, ?> data) {
    int line = data.get("line") instanceof Integer number ? number : -1;
    Frame frame =
        Frame.of(
                new StackTraceElement(
                    text(data, "class"), text(data, "method"), (String) data.get("file"), line))
            .withApplication(data.containsKey("application"))
            .withVariables(variables(data.get("variables")));
    for (String comment : texts(data.get("comments"))) {
      frame = frame.withComment(comment);
    }
    return data.get("cut") instanceof String cut ? frame.withCut(cut) : frame;
  }

  private static List<Variable> variables(@Nullable Object all) {
    return list(all, each -> variable(map(each)));
  }

  private static Variable variable(Map<?, ?> data) {
    return new MaskedVariable(
        text(data, "name"),
        text(data, "type"),
        text(data, "value"),
        variables(data.get("members")),
        text(data, "omitted"));
  }

  @Override
  public Failure root() {
    return cause == null || cause.circular() ? this : cause.root();
  }

  @Override
  public String trace() {
    StringBuilder out = new StringBuilder();
    for (TraceOutline.Entry entry : TraceOutline.entriesOf(this)) {
      Failure failure = entry.failure();
      String description = failure.description();
      String margin = "\t".repeat(entry.depth());
      out.append(failure == this ? "" : margin + entry.relation() + ": ")
          .append(failure.type())
          .append(description == null ? "" : ": " + Lines.indented(description))
          .append(failure.circular() ? " [circular reference]\n" : "\n");
      for (Frame frame : failure.frames()) {
        out.append(margin).append("\tat ").append(frame).append('\n');
        appendCut(out, margin, frame.cut());
      }
      appendCut(out, margin, failure.cut());
    }
    return out.toString();
  }

  private static void appendCut(StringBuilder out, String margin, @Nullable String cut) {
    if (cut != null) {
      out.append(margin).append("\t... ").append(cut).append('\n');
    }
  }

  @Override
  public String toString() {
    return description == null ? type : type + ": " + Text.line(description);
  }
}
