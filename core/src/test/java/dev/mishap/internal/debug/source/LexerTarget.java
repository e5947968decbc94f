package dev.mishap.internal.debug.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/** The tokens of any line are that line, and none is empty or cuts a character in two. */
public final class LexerTarget {
  private LexerTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String open = "";
    for (String line : new String(input, UTF_8).lines().toList()) {
      List<Snippet.Token> tokens = new ArrayList<>();
      open = Lexer.scan(line, open, tokens);
      StringBuilder joined = new StringBuilder();
      for (Snippet.Token token : tokens) {
        if (token.text().isEmpty() || Character.isLowSurrogate(token.text().charAt(0))) {
          throw new AssertionError("A broken token in " + line);
        }
        joined.append(token.text());
      }
      if (!line.contentEquals(joined)) {
        throw new AssertionError("The tokens are not the line " + line);
      }
    }
  }
}
