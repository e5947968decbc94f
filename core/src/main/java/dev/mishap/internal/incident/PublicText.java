package dev.mishap.internal.incident;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.FieldError;
import dev.mishap.inspect.Failure;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a stranger may read of a failure's meaning, masked and bounded. Immutable.
 *
 * @param fieldCodes the codes of the first field errors, each empty if it has none
 */
public record PublicText(
    String title, @Nullable String message, List<FieldError> fieldErrors, List<String> fieldCodes) {
  private static final int MOST_FIELD_ERRORS = 200;

  /** In a message file, this and a field error's code are the key of that error's message. */
  public static final String FIELD_KEY = "field.";

  /**
   * What the message files have for a failure, in the language of this tag.
   *
   * @param words the texts of field errors and of each {@link Sentence}, by their keys
   */
  public record Translation(
      String language,
      @Nullable String title,
      @Nullable String message,
      Map<String, String> words) {}

  /** What a rule holds for field errors that have codes. */
  public record CodedErrors(List<FieldError> errors, List<String> codes) {
    @Override
    public String toString() {
      return errors.toString();
    }
  }

  static PublicText of(IncidentState incident, @Nullable Translation translation) {
    IncidentDecisions decisions = incident.decisions();
    IncidentFacts facts = incident.facts();
    String title = decisions.text(Field.TITLE);
    Object message = decisions.get(Field.MESSAGE);
    if (translation != null) {
      title = translation.title() != null ? translation.title() : title;
      message = translation.message() != null ? translation.message() : message;
    }
    Object errors = decisions.get(Field.ERRORS);
    List<String> codes = List.of();
    if (errors instanceof CodedErrors coded) {
      errors = coded.errors();
      codes =
          coded.codes().stream()
              .limit(MOST_FIELD_ERRORS)
              .map(code -> Text.cut(facts.line(code), 128))
              .toList();
    }
    return new PublicText(
        title == null ? Statuses.title(incident.status()) : facts.line(title),
        message(message, facts),
        errors instanceof List<?> all ? fieldErrors(all, codes, incident) : List.of(),
        codes);
  }

  private static @Nullable String message(@Nullable Object decided, IncidentFacts facts) {
    String message = decided instanceof String text ? facts.block(text) : null;
    if (decided instanceof Throwable source) {
      Failure failure = facts.snapshot().of(source);
      Failure cause = failure.cause();
      message = failure.message();
      // Throwable(cause) makes the cause's class name its message; nobody wrote that for a caller.
      if (message != null
          && ((cause != null && message.startsWith(cause.type()))
              || message.startsWith(Snapshot.UNREADABLE))) {
        return null;
      }
    }
    return message == null || message.isBlank() ? null : message;
  }

  private static List<FieldError> fieldErrors(
      List<?> all, List<String> codes, IncidentState incident) {
    IncidentFacts facts = incident.facts();
    List<FieldError> errors = new ArrayList<>();
    for (Object item : all.subList(0, Math.min(all.size(), MOST_FIELD_ERRORS))) {
      FieldError error = (FieldError) item;
      String code = errors.size() < codes.size() ? codes.get(errors.size()) : "";
      String message =
          incident.words().getOrDefault(FIELD_KEY + code, requireNonNullElse(error.message(), ""));
      errors.add(
          new FieldError(
              Text.cut(facts.line(requireNonNullElse(error.field(), "")), 199),
              Text.cut(facts.line(message), 512)));
    }
    if (all.size() > errors.size()) {
      errors.add(new FieldError("", Text.count(all.size() - errors.size(), "error") + " omitted"));
    }
    return List.copyOf(errors);
  }
}
