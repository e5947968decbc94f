package dev.mishap.tools.internal.rules;

import dev.mishap.Rule;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * One thing that the catalog says about an error. Each has a pattern for the names of the rule's
 * fields that can change it.
 */
public enum ErrorFact {
  STATUS("status|redirect"),
  EXIT_CODE("exitcode"),
  RETRY("retry|attempts|outage|discard|stopworker|status"),
  TITLE("title|text|redirect"),
  MESSAGE("(expose)?message|text|redirect");

  /** Stands for a field that may change every fact. */
  static final String ALL = "translate";

  /** The title that a dry run suggests, so that it can tell when nothing else sets one. */
  public static final String NO_TITLE = "(no title)";

  private final String fields;

  ErrorFact(String fields) {
    this.fields = fields;
  }

  /**
   * Suggests a value that differs between variants 0 and 1. If Mishap's answer differs too, then no
   * rule decides this fact.
   */
  public void suggest(Rule<?> rule, int variant) {
    switch (this) {
      case STATUS -> rule.status(variant == 0 ? 400 : 503);
      case EXIT_CODE -> rule.exitCode(2 + variant);
      case RETRY -> rule.retry(variant == 1);
      case TITLE -> rule.title(variant == 0 ? NO_TITLE : "sample");
      case MESSAGE -> rule.message(variant == 0 ? "" : "sample");
    }
  }

  /**
   * Returns the facts that a field can change. The field is a method of {@link Rule}, or the last
   * part of a setting's key.
   */
  public static List<ErrorFact> setBy(String field) {
    String folded = field.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
    return Stream.of(values()).filter(fact -> folded.matches(fact.fields + "|" + ALL)).toList();
  }
}
