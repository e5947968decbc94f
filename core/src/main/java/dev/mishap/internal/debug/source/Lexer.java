package dev.mishap.internal.debug.source;

import dev.mishap.internal.debug.source.Snippet.Kind;
import dev.mishap.internal.debug.source.Snippet.Token;
import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Set;

/** Splits a line of Java, or of a language that looks like it, for colouring. */
final class Lexer {
  private static final String TEXT_BLOCK = "\"\"\"";
  private static final Set<String> KEYWORDS =
      Set.copyOf(
          Text.split(
              "abstract assert boolean break byte case catch char class continue def default do double else enum extends false final finally float for fun if implements import instanceof int interface long native new null override package private protected public record return sealed short static super switch synchronized this throw throws transient true try val var void volatile when while yield",
              ' '));

  private Lexer() {}

  /** Takes and returns the text that would close the open comment or text block, or "". */
  static String scan(String line, String open, List<Token> tokens) {
    String closer = open;
    int i = 0;
    while (i < line.length()) {
      int start = i;
      if (closer.isEmpty() && (line.startsWith("/*", i) || line.startsWith(TEXT_BLOCK, i))) {
        closer = line.charAt(i) == '/' ? "*/" : TEXT_BLOCK;
        i += closer.length();
      }
      Kind kind;
      if (closer.isEmpty()) {
        i = tokenEnd(line, start);
        kind = kindOf(line.substring(start, i));
      } else {
        kind = closer.equals(TEXT_BLOCK) ? Kind.LITERAL : Kind.COMMENT;
        int end = line.indexOf(closer, i);
        i = end < 0 ? line.length() : end + closer.length();
        closer = end < 0 ? closer : "";
      }
      tokens.add(new Token(kind, line.substring(start, i)));
    }
    return closer;
  }

  private static int tokenEnd(String line, int start) {
    char first = line.charAt(start);
    int i = start + Character.charCount(line.codePointAt(start));
    if (line.startsWith("//", start)) {
      return line.length();
    }
    if (first == '"' || first == '\'') {
      while (i < line.length() && line.charAt(i) != first) {
        i += line.charAt(i) == '\\' ? 2 : 1;
      }
      return Math.min(i + 1, line.length());
    }
    boolean word = first == '@' || Character.isJavaIdentifierPart(first);
    while (i < line.length()
        && (word ? Character.isJavaIdentifierPart(line.charAt(i)) : line.charAt(i) == ' ')) {
      i++;
    }
    return i;
  }

  private static Kind kindOf(String token) {
    char first = token.charAt(0);
    if (token.startsWith("//")) {
      return Kind.COMMENT;
    }
    if (first == '"' || first == '\'' || Character.isDigit(first)) {
      return Kind.LITERAL;
    }
    if (first == '@' || Character.isUpperCase(first)) {
      return Kind.TYPE;
    }
    return KEYWORDS.contains(token) ? Kind.KEYWORD : Kind.PLAIN;
  }
}
