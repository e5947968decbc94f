package dev.mishap.internal.classify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Action;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.event.Level;

/** Decides whether a queue message that may be retried is, and after how long. */
public final class Retries {
  /** An outage has no last attempt, so a back-off of zero would spin. */
  private static final double SHORTEST_OUTAGE_MILLIS = 10;

  private Retries() {}

  static void decide(IncidentState incident, Settings settings) {
    IncidentDecisions decisions = incident.decisions();
    if (incident.facts().lastDelivery() && incident.action() != Action.DISCARD) {
      decisions.overrule(Field.QUEUE, Action.DEAD_LETTER, "this delivery being the last");
    }
    if (incident.outage()) {
      outage(incident, settings);
    }
    if (incident.action() != Action.RETRY) {
      return;
    }
    if (!incident.outage()) {
      decisions.offer(Field.ATTEMPTS, settings.number(Setting.RETRY_ATTEMPTS), Defaults.DEFAULT);
      int attempt = incident.facts().attempt();
      if (attempt >= decisions.number(Field.ATTEMPTS, 1)) {
        decisions.overrule(
            Field.QUEUE, Action.DEAD_LETTER, "attempt " + attempt + " being the last");
        return;
      }
      String why = "a retry that may yet succeed";
      decisions.overrule(Field.TRACE, false, why);
      if (incident.level() == Level.ERROR) {
        decisions.overrule(Field.LEVEL, Level.WARN, why);
      }
    }
    decisions.offer(Field.BACKOFF, settings.duration(Setting.RETRY_BACKOFF), Defaults.DEFAULT);
    Duration first = (Duration) requireNonNull(decisions.get(Field.BACKOFF));
    decisions.offer(
        Field.MAX_BACKOFF,
        Collections.max(List.of(first, settings.duration(Setting.RETRY_MAX_BACKOFF))),
        Defaults.DEFAULT);
  }

  /** Doubles with each try, less up to half at random so that workers do not retry in step. */
  public static Duration delay(IncidentState incident) {
    if (incident.action() != Action.RETRY
        || !(incident.decisions().get(Field.BACKOFF) instanceof Duration first)
        || !(incident.decisions().get(Field.MAX_BACKOFF) instanceof Duration longest)) {
      return Duration.ZERO;
    }
    double full;
    if (incident.outage()) {
      // A wait as long as all before it doubles too, and needs no count of the tries.
      double lasted = seconds(requireNonNullElse(incident.facts().outage(), Duration.ZERO)) * 1000;
      full =
          Math.max(
              SHORTEST_OUTAGE_MILLIS,
              Math.min((double) first.toMillis() + lasted, (double) longest.toMillis()));
    } else {
      full =
          Math.min(
              Math.scalb((double) first.toMillis(), incident.facts().attempt() - 1),
              (double) longest.toMillis());
    }
    return Duration.ofMillis(Math.round(full * ThreadLocalRandom.current().nextDouble(0.5, 1)));
  }

  private static void outage(IncidentState incident, Settings settings) {
    IncidentDecisions decisions = incident.decisions();
    Duration lasted = incident.facts().outage();
    if (lasted == null) {
      decisions.offer(Field.LEVEL, Level.ERROR, "the start of an outage");
      decisions.offer(Field.TRACE, true, "the start of an outage");
      return;
    }
    decisions.offer(
        Field.OUTAGE_LIMIT, settings.duration(Setting.RETRY_OUTAGE_LIMIT), Defaults.DEFAULT);
    if (decisions.get(Field.OUTAGE_LIMIT) instanceof Duration limit
        && !limit.isZero()
        && lasted.compareTo(limit) >= 0) {
      decisions.overrule(Field.QUEUE, Action.RETRY, "the outage being past its limit");
    } else {
      decisions.overrule(Field.LOG, false, "an outage whose start is logged");
    }
  }

  private static double seconds(Duration time) {
    return Math.max(0, (double) time.toSeconds() + time.toNanosPart() / 1e9);
  }
}
