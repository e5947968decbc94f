package dev.mishap.internal.classify;

import dev.mishap.Format;
import dev.mishap.exception.HasPublicMessage;
import dev.mishap.internal.http.Accept;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.PublicText;
import dev.mishap.internal.incident.Sentence;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.Languages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives an incident the text that the message files have for its code, or else for its status. */
public final class Messages {
  private static final int LONGEST_REMEMBERED = 256;
  private static final String TITLE = ".title";
  private static final String DETAIL = ".detail";

  /** The files that serve each Accept-Language header, the best first. */
  private final Cache<String, List<MessageFile>> choices = new Cache<>(256);

  private final MessageFiles files;
  private final LanguageTags tags;
  private final Locale baseLanguage;

  public Messages(Settings settings, ClassLoader loader) {
    baseLanguage = Languages.parse(settings.text(Setting.MESSAGES_LANGUAGE));
    files = new MessageFiles(settings, loader);
    tags = new LanguageTags(files.tagsInFolder());
  }

  public void translate(IncidentState incident) {
    List<MessageFile> candidates = candidates(incident);
    if (candidates.isEmpty()) {
      return;
    }
    List<String> wordKeys = wordKeys(incident);
    MessageFile file = choose(candidates, wordKeys, incident);
    if (file == null) {
      return;
    }
    MessageFile base = files.get(LanguageChoice.BASE, incident);
    Map<String, String> words = new HashMap<>(base.texts(wordKeys));
    words.putAll(file.texts(wordKeys));
    String language = file.language().toLanguageTag();
    incident.translate(
        new PublicText.Translation(
            language,
            text(Field.TITLE, TITLE, file, base, incident),
            text(Field.MESSAGE, DETAIL, file, base, incident),
            words));
    if (incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      incident.response().setHeader("Content-Language", language);
      incident.response().setHeader("Vary", "Accept-Language");
    }
  }

  /** The first file with text for the code; else for the status; else for any other part. */
  private static @Nullable MessageFile choose(
      List<MessageFile> files, List<String> wordKeys, IncidentState incident) {
    String code = incident.code();
    List<String> codeKeys = code == null ? List.of() : List.of(code + TITLE, code + DETAIL);
    List<String> statusKeys = new ArrayList<>(statusKeys(incident, TITLE));
    statusKeys.addAll(statusKeys(incident, DETAIL));
    for (MessageFile file : files) {
      file.warnOfOtherSpellings(codeKeys, incident);
      file.warnOfOtherSpellings(wordKeys, incident);
    }
    for (List<String> keys : List.of(codeKeys, statusKeys, wordKeys)) {
      for (MessageFile file : files) {
        if (!file.texts(keys).isEmpty()) {
          return file;
        }
      }
    }
    return null;
  }

  private @Nullable String text(
      Field field, String ending, MessageFile file, MessageFile base, IncidentState incident) {
    for (MessageFile each : List.of(file, base)) {
      if (incident.code() != null && each.has(incident.code() + ending)) {
        return each.fill(incident.code() + ending, incident);
      }
    }
    for (MessageFile each : List.of(file, base)) {
      for (String key : statusKeys(incident, ending)) {
        // What is said of this one failure tells more than text for a whole status does.
        if (each.has(key) && !hasTextIn(each.language(), field, incident)) {
          return each.fill(key, incident);
        }
      }
    }
    return null;
  }

  /** The application is taken to write in the base file's language, and a framework in English. */
  private boolean hasTextIn(Locale language, Field field, IncidentState incident) {
    boolean own =
        !incident.decisions().isSuggested(field)
            || incident.exception() instanceof HasPublicMessage;
    // A console shows the exception's own message where there is no public one.
    boolean present =
        field == Field.TITLE
            ? incident.decisions().get(field) != null
            : incident.text().message() != null || incident.portHas(Port.Trait.OWN_USER);
    return present
        && language.getLanguage().equals((own ? baseLanguage : Locale.ENGLISH).getLanguage());
  }

  private static List<String> statusKeys(IncidentState incident, String ending) {
    int status = incident.status();
    return incident.toldByStatus()
        ? List.of(status + ending, status / 100 + "xx" + ending)
        : List.of();
  }

  /** The keys for what this answer says besides its title and its detail. */
  private static List<String> wordKeys(IncidentState incident) {
    List<String> keys = new ArrayList<>();
    for (String code : incident.text().fieldCodes()) {
      keys.add(PublicText.FIELD_KEY + code);
    }
    Format format = incident.format();
    for (Sentence sentence : Sentence.values()) {
      if (sentence.format() == format) {
        keys.add(sentence.key());
      }
    }
    return keys;
  }

  private List<MessageFile> candidates(IncidentState incident) {
    // A locale is parsed again from its tag, so that it cannot make a file's name a path.
    Locale preferred = incident.response().preferredLanguage();
    String asked =
        preferred != null
            ? preferred.toLanguageTag()
            : incident.portHas(Port.Trait.SPEAKS_HTTP)
                ? incident.facts().header("Accept-Language")
                : Locale.getDefault(Locale.Category.DISPLAY).toLanguageTag();
    String header = asked == null ? "" : asked;
    return header.length() > LONGEST_REMEMBERED
        ? find(header, incident)
        : choices.get(header, key -> Optional.of(find(key, incident))).orElseThrow();
  }

  private List<MessageFile> find(String header, IncidentState incident) {
    List<MessageFile> found = new ArrayList<>(0);
    for (String tag : LanguageChoice.order(Accept.languages(tags.admit(header)), baseLanguage)) {
      MessageFile file = files.get(tag, incident);
      if (!file.isEmpty()) {
        found.add(file);
      }
    }
    return found;
  }
}
