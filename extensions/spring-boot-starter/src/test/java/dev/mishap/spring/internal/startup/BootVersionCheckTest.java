package dev.mishap.spring.internal.startup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;

class BootVersionCheckTest {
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
}
