package dev.mishap.internal.http;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads {@code Accept} and {@code Accept-Language}. What cannot be parsed is passed over. */
public final class Accept {
  /** In the order that settles a tie. */
  private static final List<String> FORMATS = List.of("json", "html", "xml", "text");

  private static final int LONGEST_HEADER = 2048;
  private static final int MOST_LANGUAGES = 8;

  private record Range(String name, double quality) {}

  private Accept() {}

  /** Returns json, html, xml or text. An error always has a body, so there is always an answer. */
  public static String format(@Nullable String header, boolean ajax) {
    if (header == null || header.equals("*/*") || header.equals("application/json")) {
      return "json";
    }
    List<Range> ranges = parse(header);
    String best = null;
    String unrefused = null;
    double bestScore = 0;
    for (String format : FORMATS) {
      double quality = -1;
      int precision = 0;
      int position = 0;
      for (Range range : ranges) {
        int match = precision(format, range.name());
        if (match > precision || (match == precision && match > 0 && range.quality() > quality)) {
          precision = match;
          quality = range.quality();
          position = ranges.indexOf(range);
        }
      }
      if (ajax && format.equals("json") && quality > 0 && !namesOnly(ranges)) {
        return format;
      }
      // Among equals, a named type beats a wildcard, and then the one listed first wins.
      double score = quality <= 0 ? 0 : quality + Math.min(precision, 3) / 1e4 - position / 1e8;
      if (score > bestScore) {
        best = format;
        bestScore = score;
      }
      if (unrefused == null && quality != 0) {
        unrefused = format;
      }
    }
    return best != null ? best : unrefused != null ? unrefused : "json";
  }

  /** Whether a script asked for XML by name. One that names HTML expects a fragment, not a page. */
  private static boolean namesOnly(List<Range> ranges) {
    return !ranges.isEmpty() && precision("xml", ranges.get(0).name()) > 2;
  }

  /** Returns the wanted languages, most wanted first. */
  public static List<Locale> languages(String header) {
    List<Range> ranges = parse(header);
    ranges.sort(Comparator.comparingDouble(Range::quality).reversed());
    List<Locale> locales = new ArrayList<>();
    for (Range range : ranges) {
      Locale locale = Locale.forLanguageTag(range.name());
      if (range.quality() > 0
          && !locale.getLanguage().isEmpty()
          && locales.size() < MOST_LANGUAGES) {
        locales.add(locale);
      }
    }
    return locales;
  }

  /** RFC 9110, 12.5.1: the most specific range that matches a type sets its quality. */
  private static int precision(String format, String range) {
    boolean problem = format.equals("json") || format.equals("xml");
    if (range.equals("*/*")) {
      return 1;
    }
    if (range.equals(problem ? "application/*" : "text/*")) {
      return 2;
    }
    if (range.equals("application/xhtml+xml")) {
      return format.equals("html") ? 3 : 0;
    }
    if (!problem) {
      return range.equals(format.equals("html") ? "text/html" : "text/plain") ? 5 : 0;
    }
    if (range.equals("application/problem+" + format)) {
      return 5;
    }
    if (range.equals("application/" + format) || range.equals("text/" + format)) {
      return 4;
    }
    return range.startsWith("application/") && range.endsWith("+" + format) ? 3 : 0;
  }

  private static List<Range> parse(String header) {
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
