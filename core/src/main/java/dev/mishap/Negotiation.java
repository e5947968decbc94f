package dev.mishap;

import dev.mishap.internal.http.Accept;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.IncidentFacts;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.util.Locale;
import java.util.Map;

/** Chooses the format of an answer. */
final class Negotiation {
  private Negotiation() {}

  static Format format(IncidentFacts facts, Settings settings) {
    Format given = facts.formatOfChannel();
    if (given == null) {
      given = facts.port().defaultFormat();
    }
    return given != null ? given : http(facts, settings);
  }

  private static Format http(IncidentFacts facts, Settings settings) {
    Map<String, String> forced = settings.pairs(Setting.HTTP_FORMATS);
    String name = forced.isEmpty() ? null : Headers.byPrefix(forced, facts.path());
    if (name == null) {
      name =
          Accept.format(
              facts.header("Accept"),
              "XMLHttpRequest".equalsIgnoreCase(facts.header("X-Requested-With")));
    }
    return name.equals("json") ? Format.JSON : Format.valueOf(name.toUpperCase(Locale.ROOT));
  }
}
