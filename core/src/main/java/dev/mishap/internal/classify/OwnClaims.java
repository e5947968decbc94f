package dev.mishap.internal.classify;

import dev.mishap.Action;
import dev.mishap.Flow;
import dev.mishap.exception.AccessException;
import dev.mishap.exception.DontLog;
import dev.mishap.exception.HasErrorCode;
import dev.mishap.exception.HasExitCode;
import dev.mishap.exception.HasFieldErrors;
import dev.mishap.exception.HasHeaders;
import dev.mishap.exception.HasHint;
import dev.mishap.exception.HasPublicMembers;
import dev.mishap.exception.HasPublicMessage;
import dev.mishap.exception.HasRetry;
import dev.mishap.exception.HasStatus;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Step;
import dev.mishap.port.FieldErrors;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** The last CLASSIFY step: what the channel suggests, and then what the exception says. */
public final class OwnClaims implements Step {
  private final RuleFronts fronts;

  public OwnClaims(RuleFronts fronts) {
    this.fronts = fronts;
  }

  @Override
  public Flow run(IncidentState incident) {
    int status = incident.status();
    askChannel(incident);
    askException(incident);
    if ((status == 400 || status == 422) && !incident.decisions().matched().isEmpty()) {
      listViolations(incident);
    }
    return Flow.CONTINUE;
  }

  /** The rule has said that the input is wrong. This is last, as a port has better names. */
  private void listViolations(IncidentState incident) {
    try {
      FieldErrors errors = new FieldErrors();
      if (incident.decisions().get(Field.ERRORS) == null) {
        errors.addViolations(incident.exception(), null);
      }
      if (!errors.isEmpty()) {
        RuleDefinition listed = new RuleDefinition();
        errors.applyTo(fronts.front(listed));
        listed.offerTo(incident.decisions(), incident.exception(), "the violations");
      }
    } catch (NoClassDefFoundError e) {
      // Bean Validation is in the application's class loader, and Mishap in a parent of that.
    } catch (Throwable e) {
      incident.fault("the violations", e);
    }
  }

  private void askChannel(IncidentState incident) {
    try {
      RuleDefinition suggested = new RuleDefinition();
      incident.facts().channel().suggest(incident.exception(), fronts.front(suggested));
      suggested.offerTo(incident.decisions(), incident.exception(), "the port");
    } catch (Throwable e) {
      incident.fault("the port's suggestion", e);
    }
  }

  private static void askException(IncidentState incident) {
    Throwable exception = incident.exception();
    // The JDK's own cannot implement these interfaces, and asking would load them all.
    if (exception.getClass().getModule() == Object.class.getModule()) {
      return;
    }
    IncidentDecisions decisions = incident.decisions();
    if (exception instanceof HasStatus e) {
      ask(decisions, Field.STATUS, e::status);
    }
    if (exception instanceof HasExitCode e) {
      ask(decisions, Field.EXIT_CODE, e::exitCode);
    }
    if (exception instanceof HasErrorCode e) {
      ask(decisions, Field.CODE, e::errorCode);
    }
    if (exception instanceof HasRetry e) {
      ask(decisions, Field.QUEUE, () -> e.retriable() ? Action.RETRY : Action.DEAD_LETTER);
    }
    if (exception instanceof HasPublicMessage e) {
      ask(decisions, Field.MESSAGE, e::publicMessage);
    }
    if (exception instanceof HasFieldErrors e) {
      ask(decisions, Field.ERRORS, () -> List.copyOf(e.fieldErrors()));
    }
    if (exception instanceof HasHint e) {
      ask(decisions, Field.HINT, e::hint);
    }
    if (exception instanceof DontLog) {
      ask(decisions, Field.LOG, () -> false);
    }
    if (exception instanceof AccessException) {
      ask(decisions, Field.LEVEL, () -> Level.WARN);
    }
    if (exception instanceof HasHeaders e) {
      try {
        e.headers().forEach((name, value) -> decisions.header(name, value, "the exception"));
      } catch (Throwable thrown) {
        decisions.ignore(
            "asking for its headers threw " + thrown.getClass().getName(), "the exception");
      }
    }
    if (exception instanceof HasPublicMembers e) {
      askMembers(incident, e);
    }
  }

  private static void askMembers(IncidentState incident, HasPublicMembers exception) {
    IncidentDecisions decisions = incident.decisions();
    try {
      for (Map.Entry<String, ?> member : exception.publicMembers().entrySet()) {
        String name = String.valueOf(member.getKey());
        if (IncidentResponse.isStandardMember(name)) {
          decisions.ignore(name + " is a standard member", "the exception");
        } else {
          incident.addMember(name, member.getValue());
        }
      }
    } catch (Throwable e) {
      decisions.ignore("asking for its members threw " + e.getClass().getName(), "the exception");
    }
  }

  private static void ask(
      IncidentDecisions decisions, Field field, Supplier<@Nullable Object> answer) {
    try {
      decisions.offer(field, answer.get(), "the exception");
    } catch (Throwable e) {
      decisions.ignore(
          "asking for its " + field.label() + " threw " + e.getClass().getName(), "the exception");
    }
  }
}
