package dev.mishap;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.text.Text;

/** The report on standard error, for a command or a thread. */
final class ConsoleRenderer {
  private ConsoleRenderer() {}

  static String render(Incident incident, Setup setup) {
    String trace = incident.evidence.snapshot().top().trace();
    if (incident.kind() == Channel.Kind.THREAD) {
      return incident.answer.shown
          ? ""
          : "Exception in thread \""
              + incident.origin()
              + "\" "
              + trace
              + "incident: "
              + incident.id()
              + "\n";
    }
    String message = requireNonNullElse(incident.publicMessage(), incident.failure().toString());
    return "error: "
        + Text.line(message)
        + "\n"
        + (incident.debug() || setup.debug ? trace : "")
        + "incident: "
        + incident.id()
        + "\n";
  }
}
