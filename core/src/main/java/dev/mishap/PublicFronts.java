package dev.mishap;

import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.pipeline.Fronts;

/** Lets the internal packages make public objects, whose constructors are not API. */
final class PublicFronts implements Fronts {
  private PublicFronts() {}

  /** Returns the interface, so that verifying the caller loads nothing at start-up. */
  static Fronts create() {
    return new PublicFronts();
  }

  @Override
  public Incident front(IncidentState incident) {
    return new Incident(incident);
  }

  @Override
  public Rule<Throwable> front(RuleDefinition definition) {
    return new Rule<>(definition);
  }
}
