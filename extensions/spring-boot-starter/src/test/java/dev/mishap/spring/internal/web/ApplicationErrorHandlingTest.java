package dev.mishap.spring.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.LogCapture;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.mock.env.MockEnvironment;

class ApplicationErrorHandlingTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void onlyAPropertyThatTheUserSetGetsAWarning() {
    String name = "server.error.include-binding-errors";
    StandardEnvironment environment = new StandardEnvironment();
    environment
        .getPropertySources()
        .addLast(new MapPropertySource("devtools", Map.of(name, "always")));
    ConfigurationPropertySources.attach(environment);
    ApplicationErrorHandling.warnOfUnusedProperties(environment);
    assertThat(log.events()).isEmpty();

    environment
        .getPropertySources()
        .addBefore("devtools", new OriginTrackedMapPropertySource("file", Map.of(name, "never")));
    ApplicationErrorHandling.warnOfUnusedProperties(environment);
    assertThat(log.only().getFormattedMessage()).contains(name);
  }

  @Test
  void propertiesThatAreNotFollowedAreNamedInOneWarning() {
    ApplicationErrorHandling.warnOfUnusedProperties(
        new MockEnvironment()
            .withProperty("spring.web.error.whitelabel.enabled", "false")
            .withProperty("server.error.include-binding-errors", "always"));
    assertThat(log.only().getFormattedMessage())
        .contains("spring.web.error.whitelabel.enabled", "server.error.include-binding-errors");
  }
}
