package dev.mishap.internal.incident;

import dev.mishap.Flow;

/** One step of a stage: a user's handler, or one of Mishap's own. */
public interface Step {
  Flow run(IncidentState incident) throws Exception;

  /** Returns the name that the trail and the log show. */
  default String name() {
    return CallbackNames.of(this);
  }
}
