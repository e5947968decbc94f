package dev.mishap.internal.classify;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.Causes;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.event.Level;

/** Decides whatever the CLASSIFY stage left open. Not a handler, so nothing can skip it. */
public final class Defaults {
  private static final String DEFAULT = "default";

  private Defaults() {}

  public static void apply(IncidentState incident, Settings settings) {
    IncidentDecisions decisions = incident.decisions();
    decisions.offer(Field.STATUS, 500, DEFAULT);
    decisions.offer(Field.EXIT_CODE, 1, DEFAULT);
    int status = incident.status();
    boolean passing = status >= 500 || status == 408 || status == 429;
    decisions.offer(
        Field.QUEUE,
        Causes.isFatal(incident.exception())
            ? Action.STOP
            : passing ? Action.RETRY : Action.DEAD_LETTER,
        DEFAULT);
    if (incident.portHas(Port.Trait.RETRIES) && incident.action() == Action.RETRY) {
      retry(incident, settings);
    }
    decisions.offer(Field.LOG, true, DEFAULT);
    if (incident.redirect() != null) {
      decisions.offer(Field.LEVEL, Level.INFO, "a redirect");
      decisions.offer(Field.TRACE, false, "a redirect");
    }
    decisions.offer(Field.LEVEL, status >= 500 ? Level.ERROR : Level.INFO, DEFAULT);
    decisions.offer(Field.TRACE, status >= 500, DEFAULT);
  }

  /** Doubles with each attempt, less up to half at random so that workers do not retry in step. */
  public static Duration delay(IncidentState incident) {
    if (incident.action() != Action.RETRY
        || !(incident.decisions().get(Field.BACKOFF) instanceof Duration first)
        || !(incident.decisions().get(Field.MAX_BACKOFF) instanceof Duration longest)) {
      return Duration.ZERO;
    }
    double full =
        Math.min(
            Math.scalb((double) first.toMillis(), incident.facts().attempt() - 1),
            (double) longest.toMillis());
    return Duration.ofMillis(Math.round(full * ThreadLocalRandom.current().nextDouble(0.5, 1)));
  }

  private static void retry(IncidentState incident, Settings settings) {
    IncidentDecisions decisions = incident.decisions();
    decisions.offer(Field.ATTEMPTS, settings.number(Setting.RETRY_ATTEMPTS), DEFAULT);
    int attempt = incident.facts().attempt();
    if (attempt >= decisions.number(Field.ATTEMPTS, 1)) {
      decisions.overrule(Field.QUEUE, Action.DEAD_LETTER, "attempt " + attempt + " being the last");
      return;
    }
    decisions.offer(Field.BACKOFF, settings.duration(Setting.RETRY_BACKOFF), DEFAULT);
    Duration first = (Duration) requireNonNull(decisions.get(Field.BACKOFF));
    decisions.offer(
        Field.MAX_BACKOFF,
        Collections.max(List.of(first, settings.duration(Setting.RETRY_MAX_BACKOFF))),
        DEFAULT);
    String why = "a retry that may yet succeed";
    decisions.overrule(Field.TRACE, false, why);
    if (incident.level() == Level.ERROR) {
      decisions.overrule(Field.LEVEL, Level.WARN, why);
    }
  }
}
