package dev.mishap.internal.incident;

import dev.mishap.Incident;
import dev.mishap.inspect.Hint;
import java.util.List;

/** What an incident needs of the packages above this one. The pipeline supplies it. */
public interface IncidentServices {
  /** Makes the public view that users' code is given. */
  Incident front(IncidentState incident);

  ChosenFormat negotiate(IncidentState incident);

  List<Hint> hints(IncidentState incident);

  /** Logs a failure of the error handling itself. No handler sees it, so it cannot recur. */
  void reportOwn(Throwable thrown, String where);
}
