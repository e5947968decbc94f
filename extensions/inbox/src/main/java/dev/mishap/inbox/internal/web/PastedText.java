package dev.mishap.inbox.internal.web;

import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds ids in what a person has pasted or typed. */
record PastedText(String text) {
  private static final Pattern ID = Pattern.compile("[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  private static final Pattern NAMED_ID =
      Pattern.compile("(?:urn:uuid:|(?<!upstream)incident(?:-id)?\\W{0,4})(" + ID + ")");
  private static final Pattern LAST_WORD = Pattern.compile("\\b([0-9a-f]{6,12})\\W{0,3}$");
  private static final Pattern TRACE_ID = Pattern.compile("(?<![0-9a-f])[0-9a-f]{32}(?![0-9a-f])");

  /**
   * Returns the whole ids. A log line may have several, so the likeliest to be its own is first.
   */
  List<String> ids() {
    String digits = digits();
    Stream<String> undashed =
        digits.length() == 32
            ? Stream.of(digits.replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-"))
            : Stream.empty();
    List<String> all =
        Stream.concat(ID.matcher(squeezed()).results().map(MatchResult::group), undashed)
            .distinct()
            .toList();
    Stream<String> named = NAMED_ID.matcher(squeezed()).results().map(match -> match.group(1));
    return Stream.of(named, all.stream().filter(PastedText::isMishaps), all.stream())
        .flatMap(each -> each)
        .distinct()
        .limit(10)
        .toList();
  }

  static boolean isMishaps(String id) {
    return id.matches(".{14}7...-[89ab].{16}");
  }

  /**
   * Returns the digits of an id or of a part of one: the whole text without its punctuation, or
   * else the last word of a phrase such as "ends in a78f27". It is empty if there are none.
   */
  String digits() {
    String whole = squeezed().replaceFirst("^urn:uuid:", "").replaceAll("[\\p{Punct}…]", "");
    // People read a zero as an O, and a one as an l. No word of this length is made of these.
    whole = whole.length() >= 12 ? whole.replace('o', '0').replaceAll("[il]", "1") : whole;
    if (whole.matches("[0-9a-f]+")) {
      return whole;
    }
    Matcher last = LAST_WORD.matcher(text.toLowerCase(Locale.ROOT));
    return last.find() ? last.group(1) : "";
  }

  /** Returns what may be a trace's id: one inside a line or a {@code traceparent}, and the text. */
  List<String> traceIds() {
    return Stream.concat(
            TRACE_ID
                .matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .limit(3),
            Stream.of(text))
        .distinct()
        .toList();
  }

  /** Mail and chat programs break lines, add invisible characters, and change the dashes. */
  private String squeezed() {
    return text.toLowerCase(Locale.ROOT)
        .replaceAll("[\\s\\p{Z}\\p{Cf}]", "")
        .replaceAll("[\\p{Pd}−]", "-");
  }
}
