package dev.mishap;

import dev.mishap.internal.http.Accept;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.util.Locale;
import java.util.Map;

/** Chooses the format of an answer. */
final class Negotiation {
  private Negotiation() {}

  static Format format(Evidence evidence, Settings settings) {
    Format given = evidence.port().format();
    if (given != null) {
      return given;
    }
    return switch (evidence.kind()) {
      case HTTP -> http(evidence, settings);
      case CLI, THREAD -> Format.CONSOLE;
      case QUEUE, TASK, REPORT -> Format.NONE;
    };
  }

  private static Format http(Evidence evidence, Settings settings) {
    Map<String, String> forced = settings.pairs(Setting.HTTP_FORMATS);
    String name = forced.isEmpty() ? null : Headers.byPrefix(forced, evidence.path());
    if (name == null) {
      name =
          Accept.format(
              evidence.header("Accept"),
              "XMLHttpRequest".equalsIgnoreCase(evidence.header("X-Requested-With")));
    }
    return name.equals("json") ? Format.JSON : Format.valueOf(name.toUpperCase(Locale.ROOT));
  }
}
