package dev.mishap.spring;

import dev.mishap.Mishap;

/**
 * A bean that configures the builder. Called once at start-up, in bean order, after the properties.
 */
@FunctionalInterface
public interface MishapCustomizer {
  /** Adds rules, handlers or settings. */
  void customize(Mishap.Builder builder);
}
