package dev.mishap.internal.render;

import dev.mishap.exception.FieldError;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.incident.IncidentResponse.Shown;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.report.CrashFile;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.text.Lines;
import dev.mishap.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a command or a dying thread leaves on standard error in production. */
public final class ConsoleRenderer {
  private ConsoleRenderer() {}

  static String render(IncidentState incident) {
    Terminal terminal = Terminal.standardError(false);
    if (incident.portHas(Port.Trait.REPLACES_JVM_TRACE)) {
      return incident.response().shown() == Shown.TRACE
          ? ""
          : "Exception in thread \""
              + incident.origin()
              + "\" "
              + trace(incident)
              + closing(incident, terminal);
    }
    String summary =
        wouldRepeatTheLog(incident)
            ? terminal.paint(Terminal.RED, "error: ")
                + "see the log's entry for this incident\n"
                + closing(incident, terminal)
            : summary(incident, terminal);
    if (incident.expected()) {
      return summary;
    }
    String support = Text.line(incident.facts().settings().text(Setting.CRASH_SUPPORT));
    try {
      summary +=
          terminal.paint(Terminal.DIM, "crash report: ")
              + Text.line(CrashFile.write(incident).toString())
              + "\n";
    } catch (IOException | RuntimeException e) {
      summary +=
          "The crash report could not be written ("
              + Text.line(e.toString())
              + "), so here is the trace:\n"
              + trace(incident);
    }
    return support.isEmpty() ? summary : summary + "Please send it to " + support + "\n";
  }

  /**
   * Whether the console has this failure's entry already, as when a task failed and the command
   * rethrew that, and the report has no words of its own. With mishap.log.console, the user has
   * asked for both.
   */
  private static boolean wouldRepeatTheLog(IncidentState incident) {
    Shown shown = incident.response().shown();
    String message = incident.text().message();
    return (shown == Shown.TRACE || (shown == Shown.LINE && incident.expected()))
        && !incident.facts().settings().flag(Setting.LOG_CONSOLE)
        && !incident.hasOwnTitle()
        && incident.text().fieldErrors().isEmpty()
        && (message == null || message.equals(incident.failure().message()));
  }

  public static String summary(IncidentState incident, Terminal terminal) {
    String headline = headline(incident);
    StringBuilder out =
        new StringBuilder(terminal.paint(Terminal.RED, "error: ")).append(Lines.indented(headline));
    if (incident.code() != null) {
      out.append(terminal.paint(Terminal.DIM, " [" + incident.code() + "]"));
    }
    out.append('\n');
    if (incident.hasOwnTitle() && !headline.startsWith(incident.text().title())) {
      out.append(terminal.paint(Terminal.DIM, "title: "))
          .append(incident.text().title())
          .append('\n');
    }
    for (FieldError error : incident.text().fieldErrors()) {
      out.append("  ").append(error.field()).append(": ").append(error.message()).append('\n');
    }
    Failure root = incident.failure().root();
    if (!incident.expected() && root != incident.failure()) {
      out.append(Snapshot.isLinked(root) ? "  and " : "  caused by ")
          .append(Lines.indented(brief(root)))
          .append('\n');
    }
    return out.append(closing(incident, terminal)).toString();
  }

  /** Gives a script that asked for JSON what a person would have read. */
  static void addMembers(Map<String, @Nullable Object> document, IncidentState incident) {
    document.put("detail", message(incident));
    document.put("exitCode", incident.exitCode());
    Failure root = incident.failure().root();
    if (!incident.expected() && root != incident.failure()) {
      document.put("cause", brief(root));
    }
    List<String> hints = new ArrayList<>();
    for (Hint hint : incident.hints()) {
      hints.add(hint.toString());
    }
    if (!hints.isEmpty()) {
      document.put("hints", hints);
    }
    if (!incident.expected() && !incident.debug()) {
      try {
        document.put("crashReport", CrashFile.write(incident).toString());
      } catch (IOException | RuntimeException e) {
        document.put("trace", trace(incident));
      }
    }
  }

  /**
   * A public message is written to stand alone. An exception's may be no more than a file's name.
   */
  private static String headline(IncidentState incident) {
    if (!incident.hasOwnTitle() || incident.text().message() != null) {
      return message(incident);
    }
    return incident.expected() && incident.failure().description() == null
        ? incident.text().title()
        : incident.text().title() + ": " + message(incident);
  }

  private static String message(IncidentState incident) {
    String message = incident.text().message();
    if (message == null && incident.expected()) {
      message = incident.failure().description();
    }
    return message != null ? message : brief(incident.failure());
  }

  private static String brief(Failure failure) {
    String text = failure.description();
    if (text == null) {
      return Text.simpleName(failure.type());
    }
    // A line that the next one points into must start where that does.
    int second = text.indexOf('\n') + 1;
    return Text.simpleName(failure.type())
        + (second > 0 && Lines.isPointer(text, second) ? ":\n" : ": ")
        + Text.cut(text, second > 0 ? 2000 : 400);
  }

  private static String closing(IncidentState incident, Terminal terminal) {
    StringBuilder out = new StringBuilder();
    for (Hint hint : incident.hints()) {
      out.append(terminal.paint(Terminal.CYAN, "hint: ")).append(hint.toString()).append('\n');
    }
    return out.append(terminal.paint(Terminal.DIM, "incident: " + incident.id()))
        .append('\n')
        .toString();
  }

  private static String trace(IncidentState incident) {
    return incident.facts().trace();
  }
}
