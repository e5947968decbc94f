package dev.mishap.internal.classify;

import dev.mishap.Action;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.Causes;
import org.slf4j.event.Level;

/** Decides whatever the CLASSIFY stage left open. Not a handler, so nothing can skip it. */
public final class Defaults {
  static final String DEFAULT = "default";

  private Defaults() {}

  public static void apply(IncidentState incident, Settings settings) {
    IncidentDecisions decisions = incident.decisions();
    decisions.fill(Field.STATUS, 500, DEFAULT);
    decisions.fill(Field.EXIT_CODE, 1, DEFAULT);
    int status = incident.status();
    boolean passing = status >= 500 || status == 408 || status == 429;
    decisions.fill(
        Field.QUEUE,
        Causes.isFatal(incident.exception())
            ? Action.STOP
            : passing ? Action.RETRY : Action.DEAD_LETTER,
        DEFAULT);
    if (incident.portHas(Port.Trait.RETRIES)) {
      Retries.decide(incident, settings);
    }
    decisions.fill(Field.LOG, true, DEFAULT);
    if (incident.redirect() != null) {
      decisions.fill(Field.LEVEL, Level.INFO, "a redirect");
      decisions.fill(Field.TRACE, false, "a redirect");
    }
    decisions.fill(Field.LEVEL, status >= 500 ? Level.ERROR : Level.INFO, DEFAULT);
    decisions.fill(Field.TRACE, status >= 500, DEFAULT);
  }
}
