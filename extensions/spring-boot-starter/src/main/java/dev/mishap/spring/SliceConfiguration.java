package dev.mishap.spring;

import dev.mishap.spring.internal.startup.SliceBeans;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Imported by Boot's web test slices alone. */
@AutoConfiguration
@ConditionalOnProperty(name = "mishap.enabled", matchIfMissing = true)
final class SliceConfiguration {
  SliceConfiguration() {}

  @Bean
  static SliceBeans mishapSliceBeans(Environment environment) {
    return new SliceBeans(environment);
  }
}
