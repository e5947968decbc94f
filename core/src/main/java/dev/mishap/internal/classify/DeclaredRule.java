package dev.mishap.internal.classify;

/**
 * A rule that the builder was given.
 *
 * @param match a class, an error code or a predicate
 */
public record DeclaredRule(Object match, RuleDefinition rule) {}
