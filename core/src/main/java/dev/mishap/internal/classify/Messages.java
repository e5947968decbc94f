package dev.mishap.internal.classify;

import dev.mishap.internal.http.Accept;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.PublicText;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.TextFiles;
import dev.mishap.internal.text.UserFiles;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives an incident the title and detail that a message file has for its code. */
public final class Messages {
  private final Cache<String, Map<String, String>> files = new Cache<>(512);
  private final UserFiles folder;
  private final Locale baseLanguage;
  private final int maxBytes;

  public Messages(Settings settings, ClassLoader loader) {
    folder = new UserFiles(settings.text(Setting.MESSAGES_FOLDER), loader, "");
    baseLanguage =
        Locale.forLanguageTag(settings.text(Setting.MESSAGES_LANGUAGE).replace('_', '-'));
    maxBytes = settings.number(Setting.LIMIT_FILE);
  }

  public void translate(IncidentState incident) {
    String title = incident.code() + ".title";
    String detail = incident.code() + ".detail";
    for (Locale locale : candidates(incident)) {
      Map<String, String> file = file(locale, incident);
      if (file.containsKey(title) || file.containsKey(detail)) {
        Map<String, String> base = file(Locale.ROOT, incident);
        String language = (locale.equals(Locale.ROOT) ? baseLanguage : locale).toLanguageTag();
        incident.translate(
            new PublicText.Translation(
                language,
                fill(file.getOrDefault(title, base.get(title)), incident),
                fill(file.getOrDefault(detail, base.get(detail)), incident)));
        if (incident.portHas(Port.Trait.SPEAKS_HTTP)) {
          incident.response().setHeader("Content-Language", language);
          incident.response().setHeader("Vary", "Accept-Language");
        }
        return;
      }
    }
  }

  /** Each wanted language with its region and then without, and last the base file. */
  private List<Locale> candidates(IncidentState incident) {
    String header = incident.facts().header("Accept-Language");
    List<Locale> wanted =
        !incident.portHas(Port.Trait.SPEAKS_HTTP)
            ? List.of(Locale.getDefault(Locale.Category.DISPLAY))
            : header == null ? List.of() : Accept.languages(header);
    List<Locale> candidates = new ArrayList<>();
    for (Locale locale : wanted) {
      if (!locale.getCountry().isEmpty()) {
        candidates.add(Locale.forLanguageTag(locale.getLanguage() + "-" + locale.getCountry()));
      }
      candidates.add(Locale.forLanguageTag(locale.getLanguage()));
      if (locale.getLanguage().equals(baseLanguage.getLanguage())) {
        candidates.add(Locale.ROOT);
      }
    }
    candidates.add(Locale.ROOT);
    return candidates;
  }

  /** A parsed language tag has only letters and digits, so a caller cannot make it a path. */
  private Map<String, String> file(Locale locale, IncidentState incident) {
    return files
        .get(
            locale.toString(),
            suffix -> {
              String name =
                  "mishap-messages" + (suffix.isEmpty() ? "" : "_" + suffix) + ".properties";
              try {
                URL file = folder.find(name);
                return file == null
                    ? Optional.empty()
                    : Optional.of(TextFiles.properties(file, maxBytes));
              } catch (IOException | RuntimeException e) {
                incident.fault("the message file " + name, e);
                return Optional.empty();
              }
            })
        .orElse(Map.of());
  }

  /**
   * One pass, so that a value is never read as a pattern. A name without a value stays as it is.
   */
  private static @Nullable String fill(@Nullable String pattern, IncidentState incident) {
    if (pattern == null || pattern.isEmpty()) {
      return null;
    }
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (int close = pattern.indexOf('}'); close >= 0; close = pattern.indexOf('}', close + 1)) {
      int open = pattern.lastIndexOf('{', close);
      Object value =
          open < done ? null : incident.facts().context().get(pattern.substring(open + 1, close));
      if (value != null) {
        out.append(pattern, done, open).append(value);
        done = close + 1;
      }
    }
    return out.append(pattern, done, pattern.length()).toString();
  }
}
