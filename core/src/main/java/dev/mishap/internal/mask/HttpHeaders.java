package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** The values of Authorization and Cookie headers, however a client prints them. */
final class HttpHeaders {
  private static final Words SCHEMES =
      new Words("bearer basic negotiate ntlm digest token apikey dpop ssws oauth");
  private static final Words ATTRIBUTES =
      new Words("path domain expires max-age samesite version comment priority");
  private static final Pattern ASSIGNED =
      Pattern.compile("=(\\w|(\\\\*[\"'`]|&quot;)[^\\s,\\]})])");

  private HttpHeaders() {}

  static boolean isScheme(Passage text, int start, int end) {
    return text.isIn(SCHEMES, start, end);
  }

  /** A scheme with no header's name before it. */
  static void afterScheme(Passage text, int end) {
    int start = text.starts(end, "%20") ? end + 3 : end + 1;
    int stop = Extents.glance(text, start);
    if (stop - start >= 8 && Shapes.isMade(text, start, stop) && !isParameter(text, start)) {
      text.mark(start, Extents.word(text, start));
    }
  }

  static void value(Passage text, KeyKind kind, int key, int opening) {
    int start = text.skip(opening, "[(");
    start += text.quoteAt(start);
    if (kind == KeyKind.COOKIE) {
      cookies(text, start);
      return;
    }
    int scheme = text.wordEnd(start);
    int rest = text.skip(scheme, " ");
    int end = Extents.glance(text, rest);
    boolean known = isScheme(text, start, scheme);
    boolean named =
        scheme > start
            && rest > scheme
            && (known
                || Shapes.isWritten(text, start, scheme)
                || Vocabulary.isTechnical(text, start, scheme)
                || Shapes.isErrorCode(text, start, scheme));
    if (named && isParameter(text, rest)) {
      if (known || !Vocabulary.isCommon(text, start, scheme)) {
        parameters(text, rest);
      }
    } else if (named && isCredential(text, known, start, rest, end)) {
      if (text.quoteAt(rest) > 0) {
        Values.quoted(text, KeyKind.TOKEN, rest);
      } else {
        text.mark(rest, Extents.word(text, rest));
      }
    } else if (!known) {
      end = Extents.glance(text, start);
      if ((Shapes.isMade(text, start, end) && !Shapes.isErrorCode(text, start, end))
          || (text.at(end) != ' '
              && end - start >= 6
              && !Shapes.isConstant(text, start, end)
              && !Character.isLetter(text.at(text.skipBack(key, " ") - 1))
              && !Vocabulary.isCommon(text, start, end)
              && Values.isSecret(text, kind, start, end))) {
        text.mark(start, Extents.word(text, start));
      }
    }
  }

  private static boolean isCredential(Passage text, boolean known, int scheme, int start, int end) {
    if (text.quoteAt(start) > 0) {
      return known;
    }
    if (Shapes.isBlank(text, start, end)
        || Vocabulary.isCommon(text, start, end)
        || text.equals(start, end, "token")) {
      return false;
    }
    return known
        || Shapes.isRandom(text, start, end)
        || (!Vocabulary.isCommon(text, scheme, text.wordEnd(scheme))
            && (Shapes.isMade(text, start, end)
                || (text.at(end) != ' ' && Character.isUpperCase(text.at(scheme)))));
  }

  private static boolean isParameter(Passage text, int start) {
    return Shapes.isPair(text, start) && text.after(ASSIGNED, text.wordEnd(start)) >= 0;
  }

  /** Schemes such as Digest and OAuth put the secret among several parameters. */
  private static void parameters(Passage text, int first) {
    int next = first;
    int end;
    do {
      int value = text.wordEnd(next) + 1;
      end =
          text.quoteAt(value) > 0
              ? Extents.quoted(text, value) + text.quoteAt(value)
              : Extents.word(text, value);
      next = text.skip(end, ",;& ");
    } while (next > end && isParameter(text, next));
    text.mark(first, end);
  }

  private static void cookies(Passage text, int first) {
    if (!text.isAssignment(first)) {
      if (Values.isSecret(text, KeyKind.MENTION, first, Extents.glance(text, first))) {
        text.mark(first, Extents.word(text, first));
      }
      return;
    }
    int name = first;
    // Any cookie may be the session's, whatever its name.
    for (int count = 0; count < 64 && text.isAssignment(name); count++) {
      int sign = text.wordEnd(name);
      int end = sign + 1 + text.quoteAt(sign + 1);
      int start = end;
      while (end < text.length() && text.at(end) > ' ' && !text.is(end, ";\"'\\,]}")) {
        end++;
      }
      if (text.isIn(ATTRIBUTES, name, sign) && end - start < Passage.LOOK) {
        return;
      }
      if (end - start >= Passage.LOOK || !Shapes.isBlank(text, start, end)) {
        text.mark(start, end);
      }
      int separator = start > sign + 1 ? end + text.quoteAt(end) : end;
      if (text.at(separator) != ';') {
        return;
      }
      name = text.skip(separator + 1, " ");
    }
  }
}
