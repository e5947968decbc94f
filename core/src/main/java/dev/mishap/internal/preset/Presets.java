package dev.mishap.internal.preset;

import dev.mishap.Flow;
import dev.mishap.internal.classify.Classifier;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.snapshot.Causes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The CLASSIFY step that asks the presets, after the rules, the port and the exception. */
public final class Presets implements Step {
  private final Map<String, Preset> presets = new LinkedHashMap<>();
  private final Classifier rules;

  public Presets(List<String> names, Classifier rules) {
    this.rules = rules;
    presets.put("database", new DatabasePreset());
    presets.put("clients", new ClientsPreset());
    presets.put("codes", new CodesPreset());
    presets.keySet().retainAll(names);
  }

  @Override
  public Flow run(IncidentState incident) {
    // An exception that declares a status has a meaning of its own, whatever has caused it.
    boolean open =
        incident.decisions().suggestedStatus() == 0
            || Causes.isAuthenticationOutage(incident.exception());
    for (Map.Entry<String, Preset> preset : presets.entrySet()) {
      PresetRow row =
          open || preset.getKey().equals("codes") ? preset.getValue().find(incident) : null;
      if (row != null && apply(row, incident, "the " + preset.getKey() + " preset")) {
        break;
      }
    }
    return Flow.CONTINUE;
  }

  /** Returns false if somebody has given the failure another status, and so another meaning. */
  private boolean apply(PresetRow row, IncidentState incident, String by) {
    IncidentDecisions decisions = incident.decisions();
    // As with a rule, a server error behind a failed login wins over Spring Security's 401.
    boolean failedLogin =
        row.status() >= 500 && Causes.isAuthenticationOutage(incident.exception());
    boolean statusIsOpen = failedLogin && decisions.isSuggested(Field.STATUS);
    if (!statusIsOpen && decisions.number(Field.STATUS, row.status()) != row.status()) {
      return false;
    }
    boolean givesCode = incident.code() == null;
    decisions.offer(Field.CODE, row.code(), by);
    decisions.aheadOfSuggestions(
        () -> {
          if (givesCode) {
            rules.applyCodeRules(row.code(), incident);
          }
          if (statusIsOpen) {
            decisions.offer(Field.STATUS, row.status(), by);
          }
        });
    decisions.offer(Field.STATUS, row.status(), by);
    row.rule().offerTo(decisions, incident.exception(), by);
    return true;
  }
}
