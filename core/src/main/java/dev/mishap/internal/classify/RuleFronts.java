package dev.mishap.internal.classify;

import dev.mishap.Rule;

/** Makes the public {@link Rule} through which users' code fills a definition. */
public interface RuleFronts {
  Rule<Throwable> front(RuleDefinition definition);
}
