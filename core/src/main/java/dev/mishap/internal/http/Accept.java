package dev.mishap.internal.http;

import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Reads {@code Accept} and {@code Accept-Language}. What cannot be parsed is passed over. */
public final class Accept {
  private static final int LONGEST_HEADER = 2048;
  private static final int MOST_LANGUAGES = 8;

  /** A media range or a language, in lower case and without its parameters. */
  public record Range(String name, double quality) {}

  private Accept() {}

  /** Returns the wanted languages, most wanted first. */
  public static List<Locale> languages(String header) {
    List<Range> ranges = parse(header);
    ranges.sort(Comparator.comparingDouble(Range::quality).reversed());
    List<Locale> locales = new ArrayList<>();
    for (Range range : ranges) {
      Locale locale = Languages.parse(range.name());
      if (range.quality() > 0
          && !locale.getLanguage().isEmpty()
          && locales.size() < MOST_LANGUAGES) {
        locales.add(locale);
      }
    }
    return locales;
  }

  /** Returns the ranges in the order in which they were written. */
  public static List<Range> parse(String header) {
    List<Range> ranges = new ArrayList<>();
    for (String item :
        Text.split(
            header.substring(0, Math.min(header.length(), LONGEST_HEADER)).toLowerCase(Locale.ROOT),
            ',')) {
      List<String> parts = Text.split(item, ';');
      double quality = 1;
      for (String part : parts) {
        if (part.startsWith("q=")) {
          quality = quality(part.substring(2));
        }
      }
      if (!parts.isEmpty() && quality >= 0 && quality <= 1) {
        ranges.add(new Range(parts.get(0), quality));
      }
    }
    return ranges;
  }

  private static double quality(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return -1;
    }
  }
}
