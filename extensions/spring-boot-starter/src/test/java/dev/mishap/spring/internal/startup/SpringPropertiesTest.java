package dev.mishap.spring.internal.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class SpringPropertiesTest {
  private static final String KEY = "mishap.mask.keys";

  @Test
  void listInAProfileWinsOverAWeakerFileAndLosesToAVariable() {
    StandardEnvironment environment = new StandardEnvironment();
    MutablePropertySources sources = environment.getPropertySources();
    sources.addLast(
        new MapPropertySource(
            "profile", new TreeMap<>(Map.of(KEY + "[0]", "a", KEY + "[1]", "b"))));
    sources.addLast(new MapPropertySource("base", Map.of(KEY, "c,d")));
    assertThat(SpringProperties.of(environment)).containsEntry(KEY, "a,b");

    String variables = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
    sources.replace(
        variables, new SystemEnvironmentPropertySource(variables, Map.of("MISHAP_MASK_KEYS", "e")));
    assertThat(SpringProperties.of(environment)).containsEntry(KEY, "e");
  }
}
