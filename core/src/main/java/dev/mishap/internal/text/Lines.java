package dev.mishap.internal.text;

/** Lays out text of several lines so that none of them can pass for a log entry or a frame. */
public final class Lines {
  /** Starts with a tab, as frames do, so that log collectors keep the line with its entry. */
  private static final String MARGIN = "\n\t| ";

  private Lines() {}

  /**
   * Starts each line but the first with a margin. If the second line points into the first, that
   * gets a margin too, as whatever is written before it would push it aside.
   */
  public static String indented(String text) {
    int firstEnd = text.indexOf('\n');
    if (firstEnd < 0) {
      return text;
    }
    String lines = text.stripTrailing().replace("\n", MARGIN);
    return isPointer(text, firstEnd + 1) ? MARGIN + lines : lines;
  }

  /** Puts all the lines on one, with bars between them. */
  public static String joined(String text) {
    return text.indexOf('\n') < 0 ? text : String.join(" | ", Text.split(text, '\n'));
  }

  /** Returns the first line that is not blank, and marks it if more follow. */
  public static String first(String text) {
    if (text.indexOf('\n') < 0) {
      return text;
    }
    String stripped = text.strip();
    int end = stripped.indexOf('\n');
    return end < 0 ? stripped : stripped.substring(0, end).stripTrailing() + " ...";
  }

  /** Whether the line that starts here only marks a place in the one above, as with a caret. */
  public static boolean isPointer(String text, int start) {
    boolean caret = false;
    for (int i = start; i < text.length() && text.charAt(i) != '\n'; i++) {
      caret |= text.charAt(i) == '^';
      if (" \t^~-.|".indexOf(text.charAt(i)) < 0) {
        break;
      }
    }
    return caret;
  }
}
