package dev.mishap.internal.settings;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.text.Text;
import dev.mishap.internal.text.TextFiles;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings in force: builder calls, then system properties, the environment, the profile's file
 * and the main file. Runs at every start-up, so it uses no lambdas, which are slow to link.
 */
public final class Settings {
  public static final String RULE = "mishap.rule.";
  public static final String CODE_RULE = "mishap.code.";
  private static final String VARIABLE = "mishap.pages.variable.";

  private final Map<Setting, Object> values = new ConcurrentHashMap<>();
  private final Map<Setting, Assignment> sources = new HashMap<>();
  private final List<Assignment> rules = new ArrayList<>();
  private final Map<String, String> variables = new HashMap<>();

  /**
   * Reads and checks every source.
   *
   * @throws IllegalArgumentException naming the source, the key and the nearest valid one
   */
  public Settings(
      Map<String, String> builder,
      Properties system,
      Map<String, String> environment,
      ClassLoader loader) {
    for (Map.Entry<String, String> call : builder.entrySet()) {
      accept(new Assignment(call.getKey(), call.getValue().strip(), "Mishap.Builder", false));
    }
    for (String key : system.stringPropertyNames()) {
      if (key.startsWith("mishap.")) {
        accept(new Assignment(key, system.getProperty(key, "").strip(), "system property", true));
      }
    }
    for (Map.Entry<String, String> variable : environment.entrySet()) {
      // Scripts and compose files pass an unset variable on as an empty one.
      if (variable.getKey().startsWith("MISHAP_") && !variable.getValue().isBlank()) {
        accept(new Assignment(variable.getKey(), variable.getValue().strip(), "environment", true));
      }
    }
    readFiles(loader);
  }

  public boolean flag(Setting setting) {
    return (Boolean) get(setting);
  }

  public int number(Setting setting) {
    return (Integer) get(setting);
  }

  public Duration duration(Setting setting) {
    return (Duration) get(setting);
  }

  public String text(Setting setting) {
    return (String) get(setting);
  }

  @SuppressWarnings("unchecked") // ValueType.LIST
  public List<String> list(Setting setting) {
    return (List<String>) get(setting);
  }

  @SuppressWarnings("unchecked") // ValueType.PAIRS
  public Map<String, String> pairs(Setting setting) {
    return (Map<String, String>) get(setting);
  }

  @SuppressWarnings("unchecked") // ValueType.PATTERN
  public List<Pattern> patterns(Setting setting) {
    return (List<Pattern>) get(setting);
  }

  /** Returns the error for a given value that proves wrong later. It names the value's source. */
  public IllegalArgumentException refuse(Setting setting, IllegalArgumentException why) {
    return requireNonNull(sources.get(setting)).refuse(why);
  }

  /** Returns the assignments that define rules, strongest source first. */
  public List<Assignment> rules() {
    return rules;
  }

  /** Returns the variables that all pages share. */
  public Map<String, String> variables() {
    return variables;
  }

  private Object get(Setting setting) {
    Object value = values.get(setting);
    if (value == null) {
      value = setting.parse(setting.fallback());
      values.put(setting, value);
    }
    return value;
  }

  private void readFiles(ClassLoader loader) {
    String config = given(Setting.CONFIG);
    List<Assignment> main =
        read(config.isEmpty() ? loader.getResource("mishap.properties") : file(config));
    for (Assignment assignment : main) {
      if (find(assignment.key()) == Setting.PROFILE) {
        accept(assignment);
      }
    }
    String profile = given(Setting.PROFILE);
    if (!profile.isEmpty()) {
      String name = "mishap-" + profile + ".properties";
      File beside = config.isEmpty() ? null : new File(new File(config).getParentFile(), name);
      for (Assignment assignment :
          read(
              beside != null && beside.isFile()
                  ? file(beside.getPath())
                  : loader.getResource(name))) {
        accept(assignment);
      }
    }
    for (Assignment assignment : main) {
      accept(assignment);
    }
  }

  private String given(Setting setting) {
    return (String) values.getOrDefault(setting, "");
  }

  private static URL file(String path) {
    try {
      if (!new File(path).isFile()) {
        throw new IOException("there is no such file");
      }
      return new File(path).toURI().toURL();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "mishap.config names " + Text.line(path) + ", but " + e.getMessage(), e);
    }
  }

  private List<Assignment> read(@Nullable URL file) {
    if (file == null) {
      return List.of();
    }
    String origin = file.getProtocol().equals("file") ? file.getPath() : file.toString();
    try {
      int limit =
          (Integer)
              values.getOrDefault(
                  Setting.LIMIT_FILE, Setting.LIMIT_FILE.parse(Setting.LIMIT_FILE.fallback()));
      List<Assignment> assignments = new ArrayList<>();
      for (Map.Entry<String, String> entry : TextFiles.properties(file, limit).entrySet()) {
        assignments.add(new Assignment(entry.getKey(), entry.getValue(), origin, false));
      }
      return assignments;
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot read " + origin + ": " + e.getMessage(), e);
    }
  }

  private void accept(Assignment assignment) {
    Setting setting = find(assignment.key());
    String variable = assignment.after(VARIABLE);
    if (setting != null) {
      try {
        values.putIfAbsent(setting, setting.parse(assignment.value()));
        sources.putIfAbsent(setting, assignment);
      } catch (IllegalArgumentException e) {
        throw assignment.refuse(e);
      }
    } else if (variable != null) {
      variables.putIfAbsent(
          assignment.isVariable() ? variable.toLowerCase(Locale.ROOT) : variable,
          assignment.value());
    } else if (assignment.after(RULE) != null || assignment.after(CODE_RULE) != null) {
      rules.add(assignment);
    } else {
      List<String> keys = new ArrayList<>();
      for (Setting known : Setting.values()) {
        keys.add(known.key());
      }
      List<String> parts = Text.split(assignment.key(), '.');
      if (parts.size() > 3) {
        String rest = String.join(".", parts.subList(2, parts.size()));
        keys.addAll(List.of(RULE + rest, CODE_RULE + rest, VARIABLE + parts.get(parts.size() - 1)));
      }
      assignment.unknown(Spelling.nearest(assignment.key(), keys));
    }
  }

  private static @Nullable Setting find(String key) {
    String folded = Text.fold(key);
    for (Setting setting : Setting.values()) {
      if (setting.key().equals(key)) {
        return setting;
      }
    }
    for (Setting setting : Setting.values()) {
      if (Text.fold(setting.key()).equals(folded)) {
        return setting;
      }
    }
    return null;
  }
}
