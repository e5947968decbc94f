package dev.mishap.internal.pipeline;

import dev.mishap.Incident;
import dev.mishap.internal.classify.RuleFronts;
import dev.mishap.internal.incident.IncidentState;

/** Makes the public objects that users' code is given. The root package supplies it. */
public interface Fronts extends RuleFronts {
  Incident front(IncidentState incident);
}
