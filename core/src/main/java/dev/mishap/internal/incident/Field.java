package dev.mishap.internal.incident;

import dev.mishap.Action;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.settings.ValueType;
import dev.mishap.internal.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * The table of what classification decides: each field's range, and how a setting spells it. A new
 * rule field is a row here, a method of {@code Rule}, and the code that acts on it.
 */
public enum Field {
  STATUS(400, 599),
  EXIT_CODE(1, 255),
  CODE(Form.ERROR_CODE),
  TYPE(Form.URI),
  TITLE(Form.TEXT),
  MESSAGE(Form.TEXT, new Switch("expose-message", Switch.OWN_MESSAGE, "")),
  ERRORS(Form.NOT_TEXT),
  HINT(Form.TEXT),
  QUEUE(
      Form.NOT_TEXT,
      new Switch("retry", Action.RETRY, Action.DEAD_LETTER),
      new Switch("outage", Switch.OUTAGE, null),
      new Switch("discard", Action.DISCARD, null),
      new Switch("stop-worker", Action.STOP, null)),
  ATTEMPTS(1, Integer.MAX_VALUE),
  BACKOFF(Form.DURATION),
  MAX_BACKOFF(Form.DURATION),
  OUTAGE_LIMIT(Form.DURATION),
  LOG(Form.FLAG),
  LEVEL(Form.LEVEL),
  TRACE(Form.FLAG),
  REDIRECT(Form.URI),
  FORWARD(Form.PATH);

  /** The kinds of value. No lambdas, since the table is loaded at start-up. */
  private enum Form {
    NUMBER,
    FLAG,
    DURATION,
    LEVEL,
    TEXT,
    ERROR_CODE,
    URI,
    PATH,
    /** A value that a setting cannot spell out, though a switch may choose one. */
    NOT_TEXT
  }

  /**
   * A true-or-false setting that chooses a field's value.
   *
   * @param off the value for false, or null if false only takes back true
   */
  public record Switch(String name, Object on, @Nullable Object off) {
    /** Stands for the matched exception's own message. */
    public static final Object OWN_MESSAGE = new Object();

    /** Stands for a retry that uses up no attempt. */
    public static final String OUTAGE = "RETRY (outage)";
  }

  private final Form form;
  private final int least;
  private final int most;

  @SuppressWarnings("ImmutableEnumChecker") // List.of, with values that are constants.
  private final List<Switch> switches;

  Field(int least, int most) {
    this(Form.NUMBER, least, most, List.of());
  }

  Field(Form form, Switch... switches) {
    this(form, 0, 0, List.of(switches));
  }

  Field(Form form, int least, int most, List<Switch> switches) {
    this.form = form;
    this.least = least;
    this.most = most;
    this.switches = switches;
  }

  /** Returns the name in the trail and in messages, such as "exit code". */
  public String label() {
    return Text.words(this);
  }

  /** Returns the name of the setting that spells out the value, or null if there is none. */
  public @Nullable String settingName() {
    return form == Form.NOT_TEXT ? null : label().replace(' ', '-');
  }

  public List<Switch> switches() {
    return switches;
  }

  /**
   * Reads a setting's value.
   *
   * @throws IllegalArgumentException saying what was expected
   */
  public Object parse(String text) {
    return switch (form) {
      case NUMBER -> ValueType.COUNT.parse(text, List.of());
      case FLAG -> ValueType.FLAG.parse(text, List.of());
      case DURATION -> ValueType.DURATION.parse(text, List.of());
      case LEVEL ->
          Level.valueOf(
              ValueType.CHOICE
                  .parse(text, List.of("error", "warn", "info", "debug", "trace"))
                  .toString()
                  .toUpperCase(Locale.ROOT));
      case TEXT, ERROR_CODE, URI, PATH, NOT_TEXT -> text;
    };
  }

  /** Returns why a value cannot be used, or null if it can. */
  public @Nullable String fault(Object value) {
    String expected = null;
    if (value instanceof Integer n && (n < least || n > most)) {
      expected = most == Integer.MAX_VALUE ? "at least " + least : "from " + least + " to " + most;
    } else if (value instanceof Duration d && (d.isNegative() || d.toDays() > 12)) {
      expected = "from zero to 12 days";
    } else if (value instanceof String text) {
      if (form == Form.ERROR_CODE
          && (text.isEmpty() || text.length() > 128 || !Headers.isToken(text, "._-"))) {
        expected = "1 to 128 letters, digits, dots, dashes and underscores";
      } else if (form == Form.URI && !isUri(text)) {
        expected = "a URI in ASCII";
      } else if (form == Form.PATH && !text.startsWith("/")) {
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
