package dev.mishap.internal.debug.source;

import dev.mishap.internal.text.Text;
import java.io.File;
import java.util.List;

/**
 * The lines around a frame.
 *
 * @param editable whether the place is a file, rather than an entry of an archive
 * @param stale whether the source is newer than its class
 */
public record Snippet(
    String place, boolean editable, boolean stale, int failing, List<Line> lines) {
  /** Returns the place and the line, relative to the working directory if it is inside that. */
  public String label() {
    String directory = System.getProperty("user.dir") + File.separator;
    return Text.line(place.startsWith(directory) ? place.substring(directory.length()) : place)
        + ":"
        + failing;
  }

  /** How a token is coloured. */
  public enum Kind {
    PLAIN,
    KEYWORD,
    TYPE,
    LITERAL,
    COMMENT
  }

  /** A run of one kind. */
  public record Token(Kind kind, String text) {}

  /** One numbered line. */
  public record Line(int number, List<Token> tokens) {}
}
