package dev.mishap.internal.preset;

import dev.mishap.Action;
import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.incident.Field;

/**
 * What a preset says about one kind of failure. Rows are shared, so none is changed once made.
 *
 * @param rule the other fields
 */
record PresetRow(String code, int status, RuleDefinition rule) {
  /** The exit codes of sysexits.h that Mishap's own exceptions use too. */
  static final int BAD_DATA = 65;

  static final int TRY_AGAIN = 75;

  /**
   * Makes a row that speaks for every port.
   *
   * @param queue an {@link Action}, or {@link Field.Switch#OUTAGE}
   */
  static PresetRow of(String code, int status, Object queue, int exitCode) {
    return new PresetRow(
        code, status, new RuleDefinition().set(Field.QUEUE, queue).set(Field.EXIT_CODE, exitCode));
  }

  PresetRow with(Field field, Object value) {
    return new PresetRow(code, status, rule.copy().set(field, value));
  }
}
