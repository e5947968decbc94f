package dev.mishap.internal.debug;

import dev.mishap.inspect.Hint;
import dev.mishap.inspect.HintProvider;
import dev.mishap.internal.incident.CallbackNames;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.vendor.jdk.JvmHints;
import dev.mishap.internal.vendor.routers.RouterRefusals;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the advice for an incident: its own, the user's providers', then the built-in. */
public final class Hints {
  private static final int MOST_HINTS = 4;
  private static final int MOST_CAUSES = 16;

  private Hints() {}

  public static List<Hint> collect(
      IncidentState incident, List<HintProvider> own, ClassLoader loader) {
    Set<Hint> hints = new LinkedHashSet<>();
    String given = incident.decisions().text(Field.HINT);
    if (given != null && !given.isBlank()) {
      hints.add(new Hint("", incident.facts().line(given)));
    }
    Hint unmapped = unmapped(incident);
    if (unmapped != null) {
      hints.add(unmapped);
    }
    List<Throwable> chain = new ArrayList<>(Causes.chain(incident.exception()));
    if (chain.size() > MOST_CAUSES) {
      chain.subList(MOST_CAUSES - 1, chain.size() - 1).clear();
    }
    List<HintProvider> providers = new ArrayList<>(own);
    // Somebody has already said what an expected failure means, and its reader may be no developer.
    if (incident.debug() || !incident.expected()) {
      providers.add(new JvmHints(loader));
    }
    for (HintProvider provider : providers) {
      try {
        for (Throwable link : chain) {
          Hint hint = provider.hint(link);
          if (hint != null && hints.size() < MOST_HINTS) {
            hints.add(
                new Hint(
                    incident.facts().line(hint.problem()), incident.facts().line(hint.advice())));
          }
        }
      } catch (Throwable e) {
        incident.fault("hint provider (" + CallbackNames.of(provider) + ")", e);
      }
    }
    return List.copyOf(hints);
  }

  /** Returns the hint for a request that no route matches, or null. Only debug mode has it. */
  static @Nullable Hint unmapped(IncidentState incident) {
    int status = incident.debug() ? RouterRefusals.status(incident.exception()) : 0;
    if (status == 0) {
      return null;
    }
    return new Hint(
        "Nothing is mapped to " + incident.origin() + ".",
        status == 404
            ? "Check the path's spelling and its prefix, and that its route is registered."
            : "The server does not take this method here. Check the method, and then the path.");
  }
}
