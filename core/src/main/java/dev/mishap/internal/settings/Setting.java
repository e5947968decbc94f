package dev.mishap.internal.settings;

import static dev.mishap.internal.settings.ValueType.CHOICE;
import static dev.mishap.internal.settings.ValueType.COUNT;
import static dev.mishap.internal.settings.ValueType.DURATION;
import static dev.mishap.internal.settings.ValueType.FLAG;
import static dev.mishap.internal.settings.ValueType.LARGE_SIZE;
import static dev.mishap.internal.settings.ValueType.LIST;
import static dev.mishap.internal.settings.ValueType.LONG_DURATION;
import static dev.mishap.internal.settings.ValueType.PAIRS;
import static dev.mishap.internal.settings.ValueType.PATTERN;
import static dev.mishap.internal.settings.ValueType.SIZE;
import static dev.mishap.internal.settings.ValueType.TEXT;

import dev.mishap.internal.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every setting with a fixed key. A test holds docs/settings.md to this list. */
public enum Setting {
  DEBUG("debug", FLAG, "false"),
  PROFILE("profile", TEXT, ""),
  CONFIG("config", TEXT, ""),
  APPLICATION_NAME("application.name", TEXT, ""),
  APPLICATION_VERSION("application.version", TEXT, ""),
  APPLICATION_PACKAGES("application.packages", LIST, ""),
  PRESETS("presets", LIST, "", 0, "codes,database,clients"),
  OPENAPI_ENABLED("openapi.enabled", FLAG, "false"),
  LOG_SKIP("log.skip", LIST, ""),
  LOG_TRACE("log.trace", FLAG, "true"),
  LOG_CONSOLE("log.console", FLAG, "false"),
  CAPTURE_LOGGED("capture.logged", FLAG, "false"),
  STORM_WINDOW("storm.window", DURATION, "1m", 1),
  STORM_TRACES("storm.traces", COUNT, "3", 1),
  STORM_CAP("storm.cap", COUNT, "0"),
  REPORTER_QUEUE("reporter.queue", COUNT, "256", 1),
  REPORT_VARIABLES("report.variables", FLAG, "false"),
  MASK_KEYS("mask.keys", LIST, ""),
  MASK_EXCEPT("mask.except", LIST, ""),
  MASK_PATTERN("mask.pattern", PATTERN, ""),
  LIMIT_THROWABLES("limit.throwables", COUNT, "64", 2),
  LIMIT_FRAMES("limit.frames", COUNT, "256", 1),
  LIMIT_MESSAGE("limit.message", SIZE, "8KiB", 16),
  LIMIT_PAGE("limit.page", SIZE, "1MiB", 32 * 1024),
  LIMIT_HEADERS("limit.headers", SIZE, "8KiB", 512),
  LIMIT_FILE("limit.file", SIZE, "1MiB", 1),
  HTTP_FORMATS("http.formats", PAIRS, ""),
  PAGES_FOLDER("pages.folder", TEXT, ""),
  PAGES_SETS("pages.sets", PAIRS, ""),
  PAGES_FORWARD("pages.forward", TEXT, ""),
  PAGES_CONTAINER("pages.container", LIST, ""),
  MESSAGES_FOLDER("messages.folder", TEXT, ""),
  MESSAGES_LANGUAGE("messages.language", TEXT, "en"),
  HISTORY_PATH("history.path", TEXT, "/_mishap"),
  HISTORY_SIZE("history.size", COUNT, "100", 1),
  SOURCE_ROOTS("source.roots", LIST, ""),
  EDITOR_NAME("editor.name", CHOICE, "idea", 0, "idea,vscode,cursor,zed,sublime,netbeans,none"),
  EDITOR_URL("editor.url", TEXT, ""),
  EDITOR_PATHS("editor.paths", PAIRS, ""),
  SHOW_ENVIRONMENT("show-environment", FLAG, "false"),
  CRASH_FOLDER("crash.folder", TEXT, ""),
  CRASH_SUPPORT("crash.support", TEXT, ""),
  EXIT_ON("exit.on", CHOICE, "main", 0, "never,main,fatal,any"),
  EXIT_DEADLINE("exit.deadline", DURATION, "5s", 1),
  EXIT_RESERVE("exit.reserve", SIZE, "4MiB"),
  EARLIER_HANDLER("earlier-handler", CHOICE, "replace", 0, "replace,chain"),
  PROBLEMS_THRESHOLD("problems.threshold", CHOICE, "notice", 0, "notice,deprecation,warning,off"),
  PROBLEMS_IGNORE("problems.ignore", LIST, ""),
  PROBLEMS_STRICT("problems.strict", FLAG, "false"),
  RETRY_ATTEMPTS("retry.attempts", COUNT, "3", 1),
  RETRY_BACKOFF("retry.backoff", DURATION, "1s"),
  RETRY_MAX_BACKOFF("retry.max-backoff", DURATION, "30s"),
  RETRY_OUTAGE_LIMIT("retry.outage-limit", DURATION, "0"),
  INBOX_ENABLED("inbox.enabled", FLAG, "true"),
  INBOX_DATABASE_URL("inbox.database.url", TEXT, "jdbc:sqlite:mishap-inbox.db"),
  INBOX_DATABASE_USER("inbox.database.user", TEXT, ""),
  INBOX_DATABASE_PASSWORD("inbox.database.password", TEXT, ""),
  INBOX_RETENTION("inbox.retention", LONG_DURATION, "30d", 1000),
  INBOX_MAX_SIZE("inbox.max-size", LARGE_SIZE, "512MiB", 1 << 20),
  INBOX_BACKLOG("inbox.backlog", SIZE, "32MiB", 256 * 1024),
  INBOX_WEBHOOK("inbox.webhook", TEXT, ""),
  INBOX_BASE_URL("inbox.base-url", TEXT, ""),
  INBOX_PATH("inbox.path", TEXT, "/_inbox"),
  INBOX_PASSWORD("inbox.password", TEXT, ""),
  INBOX_ROLE("inbox.role", TEXT, "");

  /** The snapshot is built and printed by recursion, which this keeps within any thread's stack. */
  private static final int MOST_THROWABLES = 1000;

  private final String name;
  private final ValueType type;
  private final String fallback;
  private final int minimum;
  private final String choices;

  Setting(String name, ValueType type, String fallback) {
    this(name, type, fallback, 0);
  }

  Setting(String name, ValueType type, String fallback, int minimum) {
    this(name, type, fallback, minimum, "");
  }

  Setting(String name, ValueType type, String fallback, int minimum, String choices) {
    this.name = name;
    this.type = type;
    this.fallback = fallback;
    this.minimum = minimum;
    this.choices = choices;
  }

  public String key() {
    return "mishap." + name;
  }

  public String fallback() {
    return fallback;
  }

  /** Returns the setting that a key means. */
  public static Setting of(String key) {
    Setting setting = find(key);
    if (setting == null) {
      throw new IllegalArgumentException(key + " is not a setting");
    }
    return setting;
  }

  /** Returns the setting that a key means, however it is spelled, or null. */
  static @Nullable Setting find(String key) {
    for (Setting setting : values()) {
      if (setting.key().equals(key)) {
        return setting;
      }
    }
    String folded = Text.fold(key);
    for (Setting setting : values()) {
      if (Text.fold(setting.key()).equals(folded)) {
        return setting;
      }
    }
    return null;
  }

  ValueStyle style() {
    if (type == FLAG || type == PATTERN) {
      return type == FLAG ? ValueStyle.FLAG : ValueStyle.PATTERN;
    }
    if (this == CONFIG
        || this == SOURCE_ROOTS
        || this == EDITOR_PATHS
        || this == INBOX_DATABASE_URL
        || name.endsWith(".folder")) {
      return ValueStyle.PATH;
    }
    return this == APPLICATION_NAME || this == CRASH_SUPPORT || name.endsWith(".password")
        ? ValueStyle.PROSE
        : ValueStyle.WORDS;
  }

  /** Whether an empty text is a value, as it is for a list. */
  boolean mayBeEmpty() {
    return fallback.isEmpty() || this == MESSAGES_LANGUAGE;
  }

  Object parseFallback() {
    return parse(fallback, new ArrayList<>());
  }

  /** Adds warnings in words that follow the key. */
  Object parse(String text, List<String> warnings) {
    if (this == PAGES_CONTAINER) {
      return statuses(text);
    }
    if (this == HTTP_FORMATS || this == PAGES_SETS) {
      return text.isEmpty() ? Map.of() : PathPrefixes.parse(text, warnings);
    }
    if (type == LIST && this != SOURCE_ROOTS) {
      // No class or package has a space in its name, but a secret's key may.
      boolean keys = this == MASK_KEYS || this == MASK_EXCEPT;
      List<String> items =
          ValueType.items((keys ? text : text.replace(' ', ',')).replace(';', ','));
      for (int i = 0; keys && i < items.size(); i++) {
        if (!text.contains("\"".concat(items.get(i)))) {
          warnUnlessOneName(items.get(i), warnings);
        }
      }
      return choices.isEmpty() ? items : chosen(items);
    }
    Object value = type.parse(text, Text.split(choices, ','));
    long size =
        value instanceof Number n
            ? n.longValue()
            : value instanceof Duration d ? d.toMillis() : minimum;
    if (size < minimum) {
      throw new IllegalArgumentException(
          "expected at least "
              + minimum
              + (value instanceof Duration
                  ? "ms"
                  : type == SIZE || type == LARGE_SIZE ? " bytes" : ""));
    }
    if (this == LIMIT_THROWABLES && size > MOST_THROWABLES) {
      throw new IllegalArgumentException("expected at most " + MOST_THROWABLES);
    }
    if ((this == HISTORY_PATH || this == INBOX_PATH || (this == PAGES_FORWARD && !text.isEmpty()))
        && (!text.startsWith("/") || text.endsWith("/"))) {
      throw new IllegalArgumentException("expected a path such as /errors");
    }
    if (this == EDITOR_URL && !text.isEmpty() && !text.contains("{file}")) {
      throw new IllegalArgumentException("expected a URL with {file} and {line} in it");
    }
    return value;
  }

  /**
   * Masking compares only a name's letters and digits, so it would take "a b" for "ab". Quotes say
   * that this is meant.
   */
  private static void warnUnlessOneName(String item, List<String> warnings) {
    List<String> words = Text.split(item.replace('|', ' ').replace('\t', ' '), ' ');
    if (words.size() > 1) {
      warnings.add(
          "takes \""
              + Text.cut(item, 100)
              + "\" as one name. Write "
              + Text.cut(String.join(", ", words), 100)
              + " for several, or "
              + Text.cut(String.join("-", words), 100)
              + " for one.");
    }
  }

  private List<Object> chosen(List<String> items) {
    List<Object> chosen = new ArrayList<>();
    for (String item : items) {
      chosen.add(CHOICE.parse(item, Text.split(choices, ',')));
    }
    return List.copyOf(chosen);
  }

  private static List<String> statuses(String text) {
    List<String> items = ValueType.items(text.toLowerCase(Locale.ROOT).replace(';', ','));
    for (String item : items) {
      if (!item.matches("[45](\\d\\d|xx)|html")) {
        throw new IllegalArgumentException(
            "expected statuses from 400 to 599, 4xx, 5xx or html, separated by commas");
      }
    }
    return List.copyOf(items);
  }
}
