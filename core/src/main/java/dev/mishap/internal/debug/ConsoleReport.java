package dev.mishap.internal.debug;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Hint;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.debug.source.Snippet;
import dev.mishap.internal.render.Terminal;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.snapshot.VariableListing;
import dev.mishap.internal.text.Lines;
import dev.mishap.internal.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The debug report: throwables, source, frames, hints and facts. Used once. */
public final class ConsoleReport {
  private static final int PROSE_WIDTH = 100;

  private final StringBuilder out = new StringBuilder("\n");
  private final Terminal terminal;

  /** The frames whose variables are yet to be shown. Those that causes share are here once. */
  private final Set<Frame> unshown = new HashSet<>();

  public ConsoleReport(Terminal terminal) {
    this.terminal = terminal;
  }

  public ConsoleReport throwables(TraceOutline outline) {
    List<TraceOutline.Entry> entries = outline.entries();
    for (int i = 0; i < entries.size(); i++) {
      TraceOutline.Entry entry = entries.get(i);
      Failure failure = entry.failure();
      boolean last = i == entries.size() - 1;
      String mark =
          i == 0
              ? terminal.glyph("× ", "x ")
              : last ? terminal.glyph("╰─▶ ", "`-> ") : terminal.glyph("├─▶ ", "|-> ");
      String rail = "  " + (last ? " " : terminal.glyph("│", "|")) + " ".repeat(mark.length() - 1);
      String relation = entry.depth() == 0 ? "" : entry.relation().toLowerCase(Locale.ROOT) + " ";
      wrap(
          "  " + mark,
          rail,
          Terminal.RED,
          relation + failure.type() + (failure.circular() ? " (circular reference)" : ""),
          Terminal.RED);
      String message = failure.circular() ? null : failure.description();
      if (message != null) {
        wrap(rail, rail, Terminal.RED, message, Terminal.BOLD);
      }
      if (failure.cut() != null) {
        wrap(rail, rail, Terminal.RED, "[" + failure.cut() + "]", Terminal.DIM);
      }
    }
    return this;
  }

  public ConsoleReport source(@Nullable Snippet snippet) {
    if (snippet == null) {
      return this;
    }
    int digits =
        Integer.toString(snippet.lines().get(snippet.lines().size() - 1).number()).length();
    String margin = " ".repeat(digits + 5);
    String place = snippet.label();
    out.append('\n')
        .append(margin)
        .append(terminal.paint(Terminal.DIM, terminal.glyph("╭─ ", ",- ")))
        .append(terminal.paint(Terminal.CYAN, tail(place, room(margin.length() + 3))))
        .append('\n');
    for (Snippet.Line line : snippet.lines()) {
      boolean failing = line.number() == snippet.failing();
      String number = Integer.toString(line.number());
      out.append(
          terminal.paint(
              failing ? Terminal.RED : Terminal.DIM,
              "  "
                  + (failing ? terminal.glyph("▶", ">") : " ")
                  + " ".repeat(1 + digits - number.length())
                  + number
                  + terminal.glyph(" │", " |")));
      code(line.tokens(), room(margin.length() + 2), failing);
    }
    out.append(margin)
        .append(
            terminal.paint(
                Terminal.DIM,
                terminal.glyph("╰─", "`-") + (snippet.stale() ? " possibly stale source" : "")))
        .append('\n');
    return this;
  }

  /** Lists the frames of the root cause, or of every throwable with nothing folded. */
  public ConsoleReport frames(TraceOutline outline, boolean all) {
    unshown.addAll(VariableListing.frames(outline.entries().get(0).failure()));
    for (TraceOutline.Entry entry : outline.entries()) {
      List<Frame> frames = entry.failure().frames();
      if (frames.isEmpty() || !(all || frames.contains(outline.focus()))) {
        continue;
      }
      out.append('\n');
      if (all && outline.entries().size() > 1) {
        wrap("  ", "  ", "", entry.failure().type(), Terminal.BOLD);
      }
      for (List<Frame> run : TraceOutline.runs(frames)) {
        boolean fold = !all && !run.get(0).application() && run.size() > 2;
        (fold ? run.subList(0, 1) : run).forEach(this::frame);
        if (fold) {
          note(
              Text.count(run.size() - 1, "more library frame")
                  + " in "
                  + TraceOutline.libraries(run.subList(1, run.size())));
        }
      }
    }
    // Such as the frame in which a wrapper was thrown.
    for (TraceOutline.Entry entry : outline.entries()) {
      List<Frame> rest = entry.failure().frames().stream().filter(unshown::contains).toList();
      if (!rest.isEmpty()) {
        out.append('\n');
        wrap("  ", "  ", "", entry.failure().type(), Terminal.BOLD);
        rest.forEach(this::frame);
      }
    }
    return this;
  }

  public ConsoleReport hints(List<Hint> hints) {
    for (Hint hint : hints) {
      out.append('\n');
      wrap("  hint: ", "        ", Terminal.CYAN, hint.toString(), "");
    }
    return this;
  }

  public String finish(Map<String, String> facts) {
    out.append('\n');
    facts.forEach(
        (name, value) -> {
          // An id or a link that is split across lines cannot be copied.
          boolean whole = !value.contains(" ");
          if (whole) {
            out.append(terminal.paint(Terminal.DIM, "  " + name + ":"))
                .append(value.length() <= room(name.length() + 4) ? " " : "\n  ")
                .append(value)
                .append('\n');
          } else {
            wrap("  " + name + ": ", "    ", Terminal.DIM, value, "");
          }
        });
    return out.toString();
  }

  private void frame(Frame frame) {
    out.append(terminal.paint(Terminal.DIM, "  at "))
        .append(
            terminal.paint(
                frame.application() ? Terminal.BOLD : Terminal.DIM,
                tail(frame.toString(), room(5))))
        .append('\n');
    frame
        .comments()
        .forEach(
            comment ->
                wrap("     // ", "     // ", Terminal.CYAN, Text.block(comment), Terminal.CYAN));
    if (unshown.remove(frame)) {
      frame.variables().forEach(this::variable);
    }
    if (frame.cut() != null) {
      note(Text.line(frame.cut()));
    }
  }

  private void variable(Variable variable) {
    String name = "       " + variable.name() + " = ";
    if (Terminal.columnsOf(name) > Math.min(PROSE_WIDTH, room(0)) / 2) {
      wrap("       ", "         ", "", variable.toString(), "");
    } else {
      wrap(name, "         ", "35", variable.value(), "");
    }
  }

  private void note(String text) {
    wrap("     " + terminal.glyph("… ", "... "), "       ", Terminal.DIM, text, Terminal.DIM);
  }

  private void code(List<Snippet.Token> tokens, int room, boolean failing) {
    int left = room;
    out.append(tokens.isEmpty() ? "" : " ");
    boolean fits =
        tokens.stream().mapToInt(token -> Terminal.columnsOf(token.text())).sum() <= room;
    for (Snippet.Token token : tokens) {
      String text =
          fits ? token.text() : token.text().substring(0, Terminal.fit(token.text(), left - 1));
      String style =
          switch (token.kind()) {
            case KEYWORD -> "35";
            case TYPE -> "33";
            case LITERAL -> "32";
            case COMMENT -> Terminal.DIM;
            case PLAIN -> "";
          };
      out.append(
          terminal.paint(!failing ? style : style.isEmpty() ? Terminal.BOLD : "1;" + style, text));
      left -= Terminal.columnsOf(text);
      if (text.length() < token.text().length()) {
        out.append(terminal.glyph("…", "~"));
        break;
      }
    }
    out.append('\n');
  }

  private void wrap(String first, String rest, String prefixStyle, String text, String style) {
    String prefix = first;
    List<String> paragraphs = text.replace('\t', ' ').lines().toList();
    for (int i = 0; i < paragraphs.size(); i++) {
      String left = paragraphs.get(i);
      // Wrapping a line would part it from the caret below it.
      boolean whole =
          Lines.isPointer(left, 0)
              || (i + 1 < paragraphs.size() && Lines.isPointer(paragraphs.get(i + 1), 0));
      do {
        int end =
            whole
                ? left.length()
                : Terminal.fit(
                    left,
                    Math.max(2, Math.min(PROSE_WIDTH - prefix.length(), room(prefix.length()))));
        int space = end == left.length() ? -1 : left.lastIndexOf(' ', end);
        end = space > 0 ? space : end;
        out.append(terminal.paint(prefixStyle, prefix))
            .append(terminal.paint(style, left.substring(0, end)))
            .append('\n');
        left = left.substring(end).stripLeading();
        prefix = rest;
      } while (!left.isEmpty());
    }
  }

  private int room(int used) {
    return terminal.width() == 0 ? Integer.MAX_VALUE : terminal.width() - used;
  }

  /** Keeps the end, which has the file and the line. */
  private String tail(String text, int room) {
    int over = Terminal.columnsOf(text) - room;
    return over <= 0
        ? text
        : terminal.glyph("…", "~") + text.substring(Terminal.fit(text, over + 2));
  }
}
