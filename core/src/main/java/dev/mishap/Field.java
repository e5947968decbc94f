package dev.mishap;

import dev.mishap.internal.http.Headers;
import dev.mishap.internal.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What classification decides, and which values are in range. */
enum Field {
  STATUS,
  EXIT_CODE,
  CODE,
  TYPE,
  TITLE,
  MESSAGE,
  ERRORS,
  HINT,
  QUEUE,
  ATTEMPTS,
  BACKOFF,
  MAX_BACKOFF,
  LOG,
  LEVEL,
  TRACE,
  REDIRECT,
  FORWARD;

  String label() {
    return Text.words(this);
  }

  /** Returns why a value cannot be used, or null if it can. */
  @Nullable String fault(Object value) {
    String expected = null;
    if (value instanceof Integer n) {
      if (this == STATUS && (n < 400 || n > 599)) {
        expected = "from 400 to 599";
      } else if (this == EXIT_CODE && (n < 1 || n > 255)) {
        expected = "from 1 to 255";
      } else if (this == ATTEMPTS && n < 1) {
        expected = "at least 1";
      }
    } else if (value instanceof Duration d && (d.isNegative() || d.toDays() > 12)) {
      expected = "from zero to 12 days";
    } else if (value instanceof String text) {
      if (this == CODE
          && (text.isEmpty() || text.length() > 128 || !Headers.isToken(text, "._-"))) {
        expected = "1 to 128 letters, digits, dots, dashes and underscores";
      } else if ((this == TYPE || this == REDIRECT) && !isUri(text)) {
        expected = "a URI in ASCII";
      } else if (this == FORWARD && !text.startsWith("/")) {
        expected = "a path that starts with /";
      }
    }
    return expected == null
        ? null
        : label() + " " + Text.cut(Text.line(value.toString()), 150) + " is not " + expected;
  }

  private static boolean isUri(String text) {
    try {
      return !text.isEmpty()
          && new URI(text).toASCIIString().equals(text)
          && Headers.fault("Location", text) == null;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
