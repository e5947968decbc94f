package dev.mishap.internal.settings;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.text.Text;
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

  /** Folded keys that an integration reads for itself, from the same variables and properties. */
  private static final List<String> OF_INTEGRATIONS =
      List.of("mishapenabled", "mishapspringlisteners");

  private final Map<Setting, Object> values = new ConcurrentHashMap<>();
  private final Map<Setting, Assignment> sources = new HashMap<>();
  private final List<Assignment> rules = new ArrayList<>();
  private final Map<String, String> variables = new HashMap<>();
  private boolean hasProfileFile;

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
      // Spring hands a bare -Dmishap.debug on to the builder as an empty value.
      if (!call.getValue().isEmpty() || !"".equals(system.getProperty(call.getKey()))) {
        acceptGiven(new Assignment(call.getKey(), call.getValue(), Assignment.BUILDER, false));
      }
    }
    for (String key : system.stringPropertyNames()) {
      if (key.startsWith("mishap.")) {
        Assignment property =
            new Assignment(key, system.getProperty(key, ""), "system property", true);
        boolean bareFlag =
            property.value().isEmpty()
                && ValueStyle.of(property, Setting.find(key)) == ValueStyle.FLAG;
        acceptGiven(bareFlag ? property.withValue("true") : property);
      }
    }
    for (Map.Entry<String, String> variable : environment.entrySet()) {
      String key = variable.getKey();
      // Scripts and compose files pass an unset variable on as an empty one.
      if (key.startsWith("MISHAP_")
          && !variable.getValue().isBlank()
          && !ServiceLinks.isOfKnownService(key, environment)) {
        acceptGiven(new Assignment(key, variable.getValue(), "environment", true));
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

  public long longNumber(Setting setting) {
    return ((Number) get(setting)).longValue();
  }

  /** Whether any source has set it. */
  public boolean isGiven(Setting setting) {
    return sources.containsKey(setting);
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
    return source(setting).refuse(why);
  }

  /** Returns the assignment in force for a setting that is given. */
  public Assignment source(Setting setting) {
    return requireNonNull(sources.get(setting));
  }

  /** Whether a profile is named, and its settings file was found. */
  public boolean hasProfileFile() {
    return hasProfileFile;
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
      value = setting.parseFallback();
      values.put(setting, value);
    }
    return value;
  }

  private void readFiles(ClassLoader loader) {
    String config = given(Setting.CONFIG);
    List<Assignment> main =
        read(
            config.isEmpty() ? loader.getResource("mishap.properties") : file(config),
            Setting.MESSAGES_LANGUAGE.fallback());
    String language = Setting.MESSAGES_LANGUAGE.fallback();
    for (Assignment assignment : main) {
      Setting setting = Setting.find(assignment.key());
      if (setting == Setting.PROFILE) {
        accept(assignment);
      } else if (setting == Setting.MESSAGES_LANGUAGE) {
        language = assignment.value();
      }
    }
    String profile = given(Setting.PROFILE);
    if (!profile.isEmpty()) {
      String name = "mishap-" + profile + ".properties";
      File beside = config.isEmpty() ? null : new File(new File(config).getParentFile(), name);
      URL file =
          beside != null && beside.isFile() ? file(beside.getPath()) : loader.getResource(name);
      hasProfileFile = file != null;
      for (Assignment assignment : read(file, language)) {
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

  private List<Assignment> read(@Nullable URL file, String language) {
    if (file == null) {
      return List.of();
    }
    // The default must not be stored yet, or it would win over the file's own value.
    Object limit = values.getOrDefault(Setting.LIMIT_FILE, Setting.LIMIT_FILE.parseFallback());
    return SettingsFile.read(
        file, (Integer) limit, (String) values.get(Setting.MESSAGES_LANGUAGE), language);
  }

  private void acceptGiven(Assignment assignment) {
    ValueStyle style = ValueStyle.of(assignment, Setting.find(assignment.key()));
    accept(assignment.withValue(style.read(assignment.value().strip())));
  }

  private void set(Setting setting, Assignment assignment) {
    if (assignment.value().isEmpty() && !setting.mayBeEmpty()) {
      assignment.warn("has no value, so it is ignored");
      return;
    }
    List<String> warnings = new ArrayList<>();
    try {
      values.putIfAbsent(setting, setting.parse(assignment.value(), warnings));
      sources.putIfAbsent(setting, assignment);
    } catch (IllegalArgumentException e) {
      throw assignment.refuse(e);
    }
    for (String warning : warnings) {
      assignment.warn(warning);
    }
  }

  private void accept(Assignment assignment) {
    Setting setting = Setting.find(assignment.key());
    String variable = assignment.after(VARIABLE);
    boolean environment = assignment.ambient() && assignment.isVariable();
    if (setting != null) {
      set(setting, assignment);
    } else if (variable != null) {
      variables.putIfAbsent(
          assignment.isVariable() ? variable.toLowerCase(Locale.ROOT) : variable,
          assignment.value());
    } else if (assignment.isRule()) {
      if (!environment || !ServiceLinks.endsLikeAnAddress(assignment.key())) {
        rules.add(assignment);
      }
    } else if (!(environment && ServiceLinks.hasTheirForm(assignment.key()))
        && !(assignment.ambient() && OF_INTEGRATIONS.contains(Text.fold(assignment.key())))) {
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
}
