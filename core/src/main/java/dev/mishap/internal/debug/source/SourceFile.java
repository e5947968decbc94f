package dev.mishap.internal.debug.source;

import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** A source file's lines, each with the comment or text block that is open at its start. */
final class SourceFile {
  private static final int LONGEST_LINE = 300;

  private final List<String> lines;
  private final List<String> openAt = new ArrayList<>();

  SourceFile(String text) {
    lines = text.lines().map(line -> Text.line(line.replace("\t", "    "))).toList();
    String open = "";
    for (String line : lines) {
      openAt.add(open);
      open =
          open.isEmpty() && !line.contains("/*") && !line.contains("\"\"\"")
              ? ""
              : Lexer.scan(line, open, new ArrayList<>());
    }
  }

  int size() {
    return lines.size();
  }

  boolean declares(String packageName) {
    return lines.stream()
        .filter(line -> line.startsWith("package "))
        .findFirst()
        .map(line -> line.substring("package ".length()).replaceAll("[;`\\s]", ""))
        .orElse("")
        .equals(packageName);
  }

  List<Snippet.Line> around(int line, int radius, Masker masker) {
    List<Snippet.Line> result = new ArrayList<>();
    for (int number = Math.max(1, line - radius);
        number <= Math.min(lines.size(), line + radius);
        number++) {
      List<Snippet.Token> tokens = new ArrayList<>();
      Lexer.scan(lines.get(number - 1), openAt.get(number - 1), tokens);
      result.add(new Snippet.Line(number, masked(tokens, masker)));
    }
    return result;
  }

  /** Only literals and comments are masked: {@code token = next()} is code, not a secret. */
  private static List<Snippet.Token> masked(List<Snippet.Token> tokens, Masker masker) {
    List<Snippet.Token> result = new ArrayList<>();
    StringBuilder before = new StringBuilder();
    for (Snippet.Token token : tokens) {
      String text = token.text();
      if (token.kind() == Snippet.Kind.LITERAL
          && text.length() > 2
          && text.startsWith("\"")
          && text.endsWith("\"")) {
        text =
            "\""
                + (namesSecret(before, masker) && !isListedName(before, text)
                    ? Masker.MASK
                    : masker.mask(text.substring(1, text.length() - 1)))
                + "\"";
      } else if (token.kind() == Snippet.Kind.LITERAL || token.kind() == Snippet.Kind.COMMENT) {
        text = masker.mask(text);
      }
      int room = LONGEST_LINE - before.length();
      result.add(
          new Snippet.Token(
              token.kind(),
              text.length() > room ? Text.cut(text, Math.min(199, Math.max(room, 3))) : text));
      if (before.append(text).length() > LONGEST_LINE) {
        break;
      }
    }
    return result;
  }

  /** Whether a literal is only the next in a list of names, as in {@code "password", "email"}. */
  private static boolean isListedName(StringBuilder before, String literal) {
    String code = before.toString();
    String text = literal.substring(1, literal.length() - 1);
    boolean inList = code.matches(".*((List|Set|Stream)[.]of|asList|listOf|setOf)[(][^()]*");
    return code.matches(".*\"\\w+\", *")
        && (Masker.looksLikeName(text) || (inList && !Masker.looksMade(text)));
  }

  /**
   * Whether the code so far ends like {@code password = }, {@code setPassword(} or {@code
   * "password", }.
   */
  private static boolean namesSecret(StringBuilder before, Masker masker) {
    int end = before.length();
    while (end > 0 && " =(,\"".indexOf(before.charAt(end - 1)) >= 0) {
      end--;
    }
    int start = end;
    while (start > 0 && Character.isJavaIdentifierPart(before.charAt(start - 1))) {
      start--;
    }
    String name = before.substring(start, end);
    return !name.endsWith("Exception") && masker.isSecret(name);
  }
}
