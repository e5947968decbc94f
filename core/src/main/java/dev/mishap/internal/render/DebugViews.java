package dev.mishap.internal.render;

import dev.mishap.internal.incident.IncidentState;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What debug mode answers with. Behind an interface, so that production loads none of it. */
public interface DebugViews {
  /** Returns the {@code debug} member of a problem document. */
  Map<String, @Nullable Object> member(IncidentState incident);

  void respondWithPage(IncidentState incident);

  /** Returns the report with source code, laid out for this terminal. */
  String report(IncidentState incident, Terminal terminal);
}
