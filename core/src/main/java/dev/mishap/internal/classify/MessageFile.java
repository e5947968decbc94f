package dev.mishap.internal.classify;

import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.PublicText;
import dev.mishap.internal.incident.Sentence;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.text.FileWarning;
import dev.mishap.internal.text.FirstSight;
import dev.mishap.internal.text.Property;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The texts of one message file. It warns once of each that is not shown as it was meant. */
final class MessageFile {
  private final Map<String, String> texts = new HashMap<>();
  private final FirstSight missingKeys = new FirstSight();
  private final FirstSight warnedOf = new FirstSight();
  private final String name;
  private final Locale language;

  /** Creates one without texts, for a language that has no file. */
  MessageFile(Locale language) {
    this.name = "";
    this.language = language;
  }

  MessageFile(String name, Locale language, List<Property> entries, List<String> warnings)
      throws IOException {
    this.name = name;
    this.language = language;
    for (Property entry :
        entries.stream().sorted(Comparator.comparingInt(Property::line)).toList()) {
      String key = entry.key();
      String nearest = nearestKey(key);
      if (nearest.equals(key) || key.endsWith(".title") || key.endsWith(".detail")) {
        texts.put(key, MessagePattern.read(entry, warnings));
      }
      if (key.startsWith(PublicText.FIELD_KEY)
          && texts.getOrDefault(key, "").matches(".*\\{\\w+}.*")) {
        warnings.add(entry.where() + " has a placeholder, but a field's message is shown as it is");
      }
      if (!nearest.equals(key)) {
        warnings.add(
            entry.where()
                + " is ignored, since a key must end in .title or .detail, after a code or a"
                + " status. Did you mean "
                + nearest
                + "?");
      }
    }
  }

  /** Returns the key itself if it has a meaning. */
  private static String nearestKey(String key) {
    int dot = key.lastIndexOf('.');
    // The last part of a key such as ORDER.GONE belongs to the code, and the ending is missing.
    boolean bare = dot < 0 || key.substring(dot).matches("(?!\\.(TITLE|DETAIL))\\P{Ll}*");
    String stem = bare ? key : key.substring(0, dot);
    if (stem.matches("(?i)[45][\\dx]x")) {
      stem = stem.charAt(0) + "xx";
    }
    List<String> keys = new ArrayList<>(List.of(stem + ".detail", stem + ".title"));
    if (dot > 0 && Spelling.isNear(stem, PublicText.FIELD_KEY)) {
      keys.add(PublicText.FIELD_KEY + key.substring(dot + 1));
    }
    for (Sentence sentence : Sentence.values()) {
      keys.add(sentence.key());
    }
    return keys.contains(key) || key.startsWith(PublicText.FIELD_KEY)
        ? key
        : Spelling.nearest(key, keys);
  }

  Locale language() {
    return language;
  }

  boolean isEmpty() {
    return texts.isEmpty();
  }

  boolean has(String key) {
    return texts.containsKey(key);
  }

  /** Returns the texts that the file has for any of these keys. */
  Map<String, String> texts(List<String> keys) {
    Map<String, String> found = new HashMap<>(0);
    for (String key : keys) {
      if (has(key)) {
        found.put(key, texts.get(key));
      }
    }
    return found;
  }

  /** Returns a text with its placeholders filled, or null if it is empty. */
  @Nullable String fill(String key, IncidentState incident) {
    String pattern = texts.getOrDefault(key, "");
    Map<String, ?> context = pattern.contains("{") ? incident.facts().context() : Map.of();
    List<String> unfilled = new ArrayList<>(0);
    String text = MessagePattern.fill(pattern, context, unfilled);
    for (String placeholder : unfilled) {
      // Braces that are like no name in the context may be meant as text, as in /orders/{id}.
      String advice = Spelling.advice(placeholder, context.keySet());
      if (!advice.isEmpty()) {
        warn(
            key,
            "has the placeholder {" + placeholder + "}, which has no value." + advice,
            incident);
      }
    }
    return text.isEmpty() ? null : text;
  }

  /** Only a failure shows how its code is spelled, so this cannot be checked any earlier. */
  void warnOfOtherSpellings(List<String> keys, IncidentState incident) {
    for (String key : keys) {
      String other = !has(key) && missingKeys.of(key) ? Spelling.slipOf(key, texts.keySet()) : null;
      if (other != null) {
        warn(other, "is almost a key that this failure needs. Did you mean " + key + "?", incident);
      }
    }
  }

  private void warn(String key, String what, IncidentState incident) {
    if (warnedOf.of(key)) {
      incident.fault("the message file " + name, new FileWarning(key + " " + what));
    }
  }
}
