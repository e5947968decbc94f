package dev.mishap.internal.classify;

import dev.mishap.internal.http.Accept;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.PublicText;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.UserFiles;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives an incident the title and detail that a message file has for its code. */
public final class Messages {
  private static final int LONGEST_REMEMBERED = 256;

  private final Cache<String, List<String>> choices = new Cache<>(256);
  private final MessageFiles files;
  private final LanguageTags tags;
  private final Locale baseLanguage;

  public Messages(Settings settings, ClassLoader loader) {
    baseLanguage = Languages.parse(settings.text(Setting.MESSAGES_LANGUAGE));
    files =
        new MessageFiles(
            new UserFiles(settings.text(Setting.MESSAGES_FOLDER), loader, ""),
            baseLanguage,
            settings.number(Setting.LIMIT_FILE));
    tags = new LanguageTags(files.tagsInFolder());
  }

  public void translate(IncidentState incident) {
    String title = incident.code() + ".title";
    String detail = incident.code() + ".detail";
    for (String tag : candidates(incident)) {
      Map<String, String> file = files.get(tag, incident);
      if (file.containsKey(title) || file.containsKey(detail)) {
        Map<String, String> base = files.get(LanguageChoice.BASE, incident);
        String language =
            (tag.equals(LanguageChoice.BASE) ? baseLanguage : Locale.forLanguageTag(tag))
                .toLanguageTag();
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

  private List<String> candidates(IncidentState incident) {
    // A locale is parsed again from its tag, so that it cannot make a file's name a path.
    Locale preferred = incident.response().preferredLanguage();
    String header =
        preferred != null
            ? preferred.toLanguageTag()
            : incident.portHas(Port.Trait.SPEAKS_HTTP)
                ? incident.facts().header("Accept-Language")
                : Locale.getDefault(Locale.Category.DISPLAY).toLanguageTag();
    if (header == null) {
      return List.of(LanguageChoice.BASE);
    }
    return header.length() > LONGEST_REMEMBERED
        ? order(header)
        : choices.get(header, key -> Optional.of(order(key))).orElseThrow();
  }

  private List<String> order(String header) {
    return LanguageChoice.order(Accept.languages(tags.admit(header)), baseLanguage);
  }

  private static @Nullable String fill(@Nullable String pattern, IncidentState incident) {
    return pattern == null || pattern.isEmpty()
        ? null
        : MessagePattern.fill(pattern, incident.facts().context());
  }
}
