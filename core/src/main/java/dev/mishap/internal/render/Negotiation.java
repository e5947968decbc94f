package dev.mishap.internal.render;

import dev.mishap.Format;
import dev.mishap.internal.http.Accept;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.IncidentFacts;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.util.Locale;
import java.util.Map;

/** Chooses the format of an answer. */
public final class Negotiation {
  private Negotiation() {}

  public static Format format(IncidentFacts facts, Settings settings) {
    Format given = facts.formatOfChannel();
    if (given == null) {
      given = facts.port().defaultFormat();
    }
    return given != null ? given : http(facts, settings);
  }

  private static Format http(IncidentFacts facts, Settings settings) {
    Map<String, String> forced = settings.pairs(Setting.HTTP_FORMATS);
    String name = forced.isEmpty() ? null : Headers.byPrefix(forced, facts.path());
    if (name != null) {
      return BuiltInFormat.valueOf(name.toUpperCase(Locale.ROOT)).format();
    }
    String accept = facts.header("Accept");
    if (accept == null || accept.equals("*/*") || accept.equals("application/json")) {
      return Format.JSON;
    }
    AcceptedTypes accepted = new AcceptedTypes(Accept.parse(accept), BuiltInFormat.NEGOTIABLE);
    // A script that names HTML expects a fragment, not a page.
    if ("XMLHttpRequest".equalsIgnoreCase(facts.header("X-Requested-With"))
        && accepted.accepts(BuiltInFormat.JSON)
        && !accepted.namesFirst(BuiltInFormat.XML)) {
      return Format.JSON;
    }
    return ((BuiltInFormat) accepted.best()).format();
  }
}
