package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Secrets in XML elements, and those whose name is itself a value, as in a list of variables. */
final class Markup {
  private static final String NAMES =
      "name key propertypath parameterkey parametername param-name header field property variable k";
  private static final Words NAME_LABELS = new Words(NAMES + " type");
  private static final Pattern WRAPPERS = Pattern.compile("\\s*(<value>\\s*)?(<string>\\s*)?");

  /** Leads to the next label of a value, unless the entry ends or another name comes first. */
  private static final Pattern TO_VALUE =
      Pattern.compile(
          """
          (?: (?! [}\\)] | ](?!\\[) | /> | (?<![\\w./-]) (?:%s) [\\\\"'\\ ]* [=:>] ) . ){0,100}?
          (?<![\\w./-]) (?= (?:(?:invalid|rejected|parameter|param-)?values?|string|val|v) (?:[\\\\"'\\ ]*[=:>"']) )
          """
              .formatted(NAMES.replace(' ', '|')),
          Pattern.COMMENTS | Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private static final String PUNCTUATION = "\\\"' \t\r\n=:>";

  private Markup() {}

  /** Returns false unless the word names an element that opens here. */
  static boolean element(Passage text, KeyKind kind, int name, int end) {
    int open = text.at(name - 1) == ':' ? text.wordStart(name - 1) : name;
    boolean escaped = text.ends(open, "&lt;");
    if (!escaped && text.at(open - 1) != '<') {
      return false;
    }
    int close = text.find(escaped ? "&gt;" : ">", end, end + Passage.LOOK);
    int attribute = close < 0 ? -1 : text.find(" value=", end, close);
    if (attribute >= 0) {
      Values.assigned(text, kind, attribute + 1, attribute + " value=".length());
    } else if (close >= 0 && text.at(close - 1) != '/') {
      content(text, kind, close + (escaped ? 4 : 1), escaped ? "&lt;" : "<");
    }
    return close >= 0;
  }

  private static void content(Passage text, KeyKind kind, int after, String tag) {
    int start = text.after(WRAPPERS, after);
    if (text.starts(start, "<![CDATA[")) {
      int inner = start + "<![CDATA[".length();
      if (Values.isSecret(text, kind, inner, Extents.glance(text, inner))) {
        text.mark(inner, text.until("]]>", inner));
      }
      return;
    }
    int end = text.find(tag, start, start + Passage.LOOK);
    if (end < 0) {
      // It is longer than that, or cut off, or the element is only mentioned.
      if (start == after && Shapes.isMade(text, start, Extents.glance(text, start))) {
        text.mark(start, Extents.word(text, start));
      }
    } else if (text.at(end + tag.length()) == '/') {
      end = text.skipBack(end, " \t\r\n");
      if (Values.isSecret(text, kind, start, end)) {
        text.mark(start, end);
      }
    }
  }

  /** Returns false unless the word is the value of a label such as "name". */
  static boolean namedValue(Passage text, KeyKind kind, int name, int end) {
    int labelEnd = text.skipBack(name, PUNCTUATION);
    int label = text.wordStart(labelEnd);
    if (!text.isIn(NAME_LABELS, label, labelEnd) || text.skipBack(name, " ") == labelEnd) {
      return false;
    }
    int after = end + text.quoteAt(end);
    if (text.starts(after, "\r\n\r\n") || text.starts(after, "\n\n")) {
      // A part of a multipart form.
      int start = text.skip(after, "\r\n");
      text.mark(start, text.skipBack(text.until("\n", start), "\r"));
    } else if (!value(text, kind, text.after(TO_VALUE, after))) {
      if (text.at(after) == '>' && after > end) {
        content(text, kind, after + 1, "<");
      } else {
        valueBefore(text, kind, label);
      }
    }
    return true;
  }

  private static void valueBefore(Passage text, KeyKind kind, int label) {
    for (int i = label - 1; i > label - Passage.LOOK && !text.is(i, "{}<>[]\n"); i--) {
      if (text.starts(i, "value") && text.wordStart(i) == i && value(text, kind, i)) {
        return;
      }
    }
  }

  private static boolean value(Passage text, KeyKind kind, int label) {
    int end = label < 0 ? label : text.wordEnd(label);
    if (text.at(label - 1) == '<' && text.at(end) == '>') {
      content(text, kind, end + 1, "<");
      return true;
    }
    int sign = text.skip(end + text.quoteAt(end), " ");
    int start = text.skip(text.is(sign, "=:") ? sign + 1 : sign, "> ");
    // Spring's "rejected value [x]" is found by its own words.
    if (label >= 0 && start > end && (text.is(sign, "=:") || text.quoteAt(start) > 0)) {
      Values.assigned(text, kind, label, start);
      return true;
    }
    return false;
  }
}
