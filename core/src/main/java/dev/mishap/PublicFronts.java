package dev.mishap;

import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.classify.RuleFronts;

/** Lets the internal packages make public objects, whose constructors are not API. */
final class PublicFronts implements RuleFronts {
  @Override
  public Rule<Throwable> front(RuleDefinition definition) {
    return new Rule<>(definition);
  }
}
