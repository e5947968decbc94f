package dev.mishap;

/**
 * One line of an incident's decision trail. Immutable.
 *
 * @param field what was decided, such as "status"
 * @param value its value, as masked text
 * @param by the handler, rule, exception or default that decided it
 */
public record Decision(String field, String value, String by) {}
