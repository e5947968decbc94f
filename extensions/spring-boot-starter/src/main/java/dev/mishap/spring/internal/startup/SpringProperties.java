package dev.mishap.spring.internal.startup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;

/** Reads {@code mishap.*} from Spring's environment. Binding would lose the case of class names. */
public final class SpringProperties {
  /** Mishap reads these itself, and only warns of a key that it does not know. */
  private static final Set<String> AMBIENT =
      Set.of(
          StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME,
          StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME);

  private static final Set<String> OF_THE_STARTER =
      Set.of("mishap.enabled", "mishap.spring.listeners");

  private static final Pattern ITEM = Pattern.compile("(.*)\\[\\d+\\]");

  private SpringProperties() {}

  public static Map<String, String> of(ConfigurableEnvironment environment) {
    Map<String, String> settings = new LinkedHashMap<>();
    List<PropertySource<?>> strongerAmbient = new ArrayList<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (AMBIENT.contains(source.getName())) {
        strongerAmbient.add(source);
      } else if (source instanceof EnumerablePropertySource<?> names) {
        Map<String, String> own = new LinkedHashMap<>();
        for (String name : names.getPropertyNames()) {
          if (name.startsWith("mishap.") && !OF_THE_STARTER.contains(name)) {
            Matcher item = ITEM.matcher(name);
            // Asked of the whole environment, so that a stronger source and placeholders apply.
            own.merge(
                item.matches() ? item.group(1) : name,
                environment.getProperty(name, ""),
                (first, next) -> first + "," + next);
          }
        }
        // A YAML list has only indexed keys, so for its bare key the environment may give the value
        // of a weaker source.
        own.forEach(
            (key, value) ->
                settings.putIfAbsent(
                    key,
                    strongerAmbient.stream().anyMatch(ambient -> ambient.containsProperty(key))
                        ? environment.getProperty(key, value)
                        : value));
      }
    }
    for (String fact : List.of("application.name", "application.version")) {
      String value = environment.getProperty("spring." + fact);
      if (value != null && !environment.containsProperty("mishap." + fact)) {
        settings.put("mishap." + fact, value);
      }
    }
    return settings;
  }
}
