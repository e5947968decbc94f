package dev.mishap.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.mishap.testing.LogCapture;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;

/** What the starter says while an application starts. */
class StartUpTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @ValueSource(strings = {"2.7.18", "3.0.0-M1", "3.3.13"})
  void oldBootIsRefusedByName(String version) {
    assertThat(new SpringApplication().getInitializers())
        .hasAtLeastOneElementOfType(BootVersionCheck.class);
    assertThatIllegalStateException()
        .isThrownBy(() -> BootVersionCheck.check(version))
        .withMessageContainingAll("needs Spring Boot 3.5", version, "Upgrade");
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"3.4.0", "3.5.0", "3.10.1", "4.0.0-RC1", "10.0.0"})
  void anyOtherBootStarts(String version) {
    assertThatCode(() -> BootVersionCheck.check(version)).doesNotThrowAnyException();
  }

  @Test
  void onlyAPropertyThatTheUserSetGetsAWarning() {
    String name = "server.error.include-binding-errors";
    StandardEnvironment environment = new StandardEnvironment();
    environment
        .getPropertySources()
        .addLast(new MapPropertySource("devtools", Map.of(name, "always")));
    ConfigurationPropertySources.attach(environment);
    OwnErrorHandling.warnOfUnusedProperties(environment);
    assertThat(log.events()).isEmpty();

    environment
        .getPropertySources()
        .addBefore("devtools", new OriginTrackedMapPropertySource("file", Map.of(name, "never")));
    OwnErrorHandling.warnOfUnusedProperties(environment);
    assertThat(log.only().getFormattedMessage()).contains(name);
  }
}
