package dev.mishap.internal.preset;

import static dev.mishap.internal.preset.PresetRow.BAD_DATA;
import static dev.mishap.internal.preset.PresetRow.TRY_AGAIN;

import dev.mishap.Action;
import dev.mishap.exception.FieldError;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.PublicText;
import dev.mishap.internal.vendor.spring.UnknownSort;
import dev.mishap.port.CauseChain;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a meaning to the failures of a database that are no bugs. */
final class DatabasePreset implements Preset {
  static final PresetRow DUPLICATE =
      PresetRow.of("DUPLICATE", 409, Action.DEAD_LETTER, BAD_DATA)
          .with(Field.MESSAGE, "This already exists.");
  static final PresetRow STALE =
      PresetRow.of("STALE_VERSION", 409, Action.RETRY, TRY_AGAIN)
          .with(Field.MESSAGE, "This has changed since it was read.");
  static final PresetRow CONTENTION = PresetRow.of("CONTENTION", 503, Action.RETRY, TRY_AGAIN);
  static final PresetRow UNAVAILABLE =
      PresetRow.of("STORAGE_UNAVAILABLE", 503, Field.Switch.OUTAGE, TRY_AGAIN);
  private static final PresetRow BAD_SORT =
      PresetRow.of("VALIDATION_FAILED", 400, Action.DEAD_LETTER, BAD_DATA);

  /** What libraries throw without an SQLException, or for a store that has no SQLSTATE. */
  private static final Map<String, PresetRow> BY_CLASS =
      Map.of(
          "org.springframework.dao.DuplicateKeyException", DUPLICATE,
          "jakarta.persistence.EntityExistsException", DUPLICATE,
          "org.springframework.dao.OptimisticLockingFailureException", STALE,
          "jakarta.persistence.OptimisticLockException", STALE,
          "org.hibernate.StaleStateException", STALE,
          "org.jooq.exception.DataChangedException", STALE,
          "org.springframework.dao.PessimisticLockingFailureException", CONTENTION,
          "org.springframework.jdbc.CannotGetJdbcConnectionException", UNAVAILABLE,
          "org.apache.tomcat.jdbc.pool.PoolExhaustedException", UNAVAILABLE);

  /**
   * What a framework throws if it cannot get a connection, or roll back on one. A pool closes a
   * lost connection, so the rollback fails too, and that hides the first failure.
   */
  private static final Set<String> CONNECTION_HANDLING =
      Set.of(
          "org.springframework.transaction.CannotCreateTransactionException",
          "org.hibernate.TransactionException",
          "org.springframework.transaction.TransactionSystemException",
          "org.springframework.dao.DataAccessResourceFailureException");

  @Override
  public @Nullable PresetRow find(IncidentState incident) {
    CauseChain chain = CauseChain.of(incident.exception());
    // The database's own word comes first: Hibernate calls a deadlock an optimistic lock's failure.
    boolean byFramework = false;
    for (Throwable link : chain) {
      PresetRow row = SqlStates.find(link, byFramework);
      if (row != null) {
        // A conflict is logged without a trace, so its line must name the database's exception.
        incident.decisions().ruleMatched(link);
        return row;
      }
      byFramework |= CauseChain.isA(link, CONNECTION_HANDLING);
    }
    for (Throwable link : chain) {
      for (Class<?> type = link.getClass(); type != null; type = type.getSuperclass()) {
        PresetRow row = BY_CLASS.get(type.getName());
        if (row != null) {
          return row;
        }
      }
    }
    String parameter = UnknownSort.parameter(chain, incident.facts().query());
    if (parameter == null) {
      return null;
    }
    FieldError error = new FieldError(parameter, "must name a property that can be sorted by");
    return BAD_SORT.with(
        Field.ERRORS, new PublicText.CodedErrors(List.of(error), List.of("unknownField")));
  }
}
