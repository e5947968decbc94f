package dev.mishap.internal.mask;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Values that a library quotes in one place while it names their field in another, as in {@code
 * Incorrect value: 'x' for column 'pin'}. A value belongs to the nearest field on either side.
 */
final class Quotations {
  static final int REACH = 16 * Passage.LOOK;
  private static final String BEFORE_FIELD =
      "column field property properties option parameter param argument configuration setting variable attribute element header key constraint path";

  /** These come before many other words too, so they count only before a secret's name. */
  private static final String BEFORE_SECRET = "for under invalid bad";

  private static final Words LEADS = new Words(BEFORE_FIELD + " " + BEFORE_SECRET);

  /** Finds a field's name, the words before a value, or the end of a clause. */
  private static final Pattern PART =
      Pattern.compile(
          """
          (?: \\b(?:%1$s) (?:\\ name)? [\\ =:(]{1,3}+ (?!(?:value|under|%1$s)\\ ) ["'\\[]?+ | \\b\\[" | :\\ "" | "(?=--) | AnonType_ )
            (?<field> (?!\\d) [\\p{L}\\w.$`\\[\\]">-]{1,2048} (?<!\\.) )
          | \\b(?:%2$s) \\ (?!token\\b) (?= ["']? (?<secret> [\\w.-]{1,96} ) )
          | (?<stop> [,;\\n] )
          | \\b(?:value|string|number|but\\ was) (?:\\ is)? [\\ :=]{1,3}+
          | (?: \\b(?:entry|input|text|token|range|convert(?:ing)?|pars(?:e|ing)|got) :?
              | : (?<= (?:invalid|illegal|malformed|unparseable) [\\w\\ ]{0,40} : )
              | \\G (?: [\\w\\ ()]{0,40} ["'] (?:\\ \\(<[\\w-]{1,40}>\\))? | (?<="|column\\ \\w{1,64}) ) :
            ) \\ (?=["'])
          """
              .formatted(BEFORE_FIELD.replace(' ', '|'), BEFORE_SECRET.replace(' ', '|')),
          Pattern.COMMENTS | Pattern.CASE_INSENSITIVE);

  /** Kafka puts no quotation marks around a value. */
  private static final Pattern UNQUOTED = Pattern.compile("(?<=value ).+?(?= for config)");

  private static final Pattern CLASS_OR_INDEX = Pattern.compile("->[^\\[]*|\\[\\d+]");
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.]{3,}");

  /** Stands before the first field and after the last. */
  private static final Part FAR = new Part(-2 * REACH, 0, 0, KeyKind.NONE);

  private record Part(int place, int line, int clause, KeyKind kind) {
    int distanceTo(Part other) {
      return Math.abs(place - other.place) > REACH
          ? 3
          : line != other.line ? 2 : clause != other.clause ? 1 : 0;
    }
  }

  private Quotations() {}

  /**
   * Whether a secret's name stands as that of a field would, so that a search is worth its cost.
   */
  static boolean mayNameField(Passage text, int name) {
    int lead = text.skipBack(name, " :=");
    return text.is(name - 1, "\"'`[.$#") || text.isIn(LEADS, text.wordStart(lead), lead);
  }

  static void mark(Passage text, SecretKeys keys) {
    List<Part> fields = new ArrayList<>(List.of(FAR));
    List<Part> values = new ArrayList<>();
    Matcher match = PART.matcher(text.text());
    for (int line = 0, clause = 0; match.find(); ) {
      String name = match.group(match.start("field") >= 0 ? "field" : "secret");
      Part part =
          new Part(match.end(), line, clause, name == null ? KeyKind.NONE : kind(name, keys));
      if (match.start("stop") >= 0) {
        line += text.at(match.start()) == '\n' ? 1 : 0;
        clause++;
      } else if (name == null) {
        values.add(part);
      } else if (part.kind.isCertain() || isField(text, match.start("field"), match.end())) {
        fields.add(part);
      }
    }
    fields.add(FAR);
    int next = 1;
    for (Part value : values) {
      while (next < fields.size() - 1 && fields.get(next).place <= value.place) {
        next++;
      }
      int before = fields.get(next - 1).distanceTo(value);
      int after = fields.get(next).distanceTo(value);
      for (Part field : fields.subList(next - 1, next + 1)) {
        if (field.distanceTo(value) <= Math.min(2, Math.min(before, after)) && !text.isDone()) {
          markValue(text, field.kind, value.place);
        }
      }
    }
  }

  /** In "key of type" and "argument list", the sentence only goes on. */
  private static boolean isField(Passage text, int start, int end) {
    return start >= 0
        && (text.at(start - 1) != ' ' || text.is(start, "`$-") || text.is(end, ":;,.\n\0"));
  }

  /** All in a secret's map is secret, but {@code session.city} only has such a name on its way. */
  private static KeyKind kind(String name, SecretKeys keys) {
    String path = CLASS_OR_INDEX.matcher(name).replaceAll("");
    boolean passing = keys.kind(SecretKeys.lastPart(path)) == KeyKind.NONE;
    boolean entry = passing && name.contains("Map[") && path.contains("[");
    KeyKind kind = keys.kind(entry ? path.substring(0, path.lastIndexOf('[')) : path);
    return kind == KeyKind.MENTION && passing ? KeyKind.KEY : kind;
  }

  private static void markValue(Passage text, KeyKind kind, int place) {
    int open =
        text.starts(place, "\"'") || text.starts(place, "('") || text.starts(place, "(\"")
            ? place + 1
            : place;
    int start = text.is(open, "\"'[(") ? open + 1 : open;
    int end = Math.max(text.after(UNQUOTED, start), Extents.glance(text, start));
    boolean delimited =
        text.is(open, "\"'[") || text.is(end, ")") || text.starts(end, " for config");
    boolean secret =
        kind.isCertain()
            ? isValue(text, start, end, delimited)
            : Values.isSecret(text, kind, start, end);
    if (secret && text.is(open, "\"'")) {
      text.mark(start, Extents.quoted(text, open));
    } else if (secret) {
      text.mark(start, text.at(open) == '[' ? Extents.structure(text, open) - 1 : end);
    }
  }

  /** Without quotation marks, a word may be just the rest of the sentence. */
  private static boolean isValue(Passage text, int start, int end, boolean delimited) {
    return !Shapes.isBlank(text, start, end)
        && !Shapes.isClassName(text, start, end)
        && !Values.isMessage(text, start)
        && !text.starts(start, "--")
        && (delimited
            || Shapes.isMade(text, start, end)
            || text.matches(NUMBER, start, end)
            || (text.ends(start, "string: ") && !Vocabulary.isCommon(text, start, end)));
  }
}
