package dev.mishap.port;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Rule;
import dev.mishap.exception.FieldError;
import dev.mishap.internal.json.Expectations;
import dev.mishap.internal.json.InputError;
import dev.mishap.internal.json.JsonFailure;
import dev.mishap.internal.json.JsonPaths;
import dev.mishap.internal.snapshot.Causes;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Collects the wrong fields of a request for an answer that a stranger may read. No message repeats
 * the rejected value, which may be a secret. The errors are sorted, and each is listed once.
 *
 * <p>Only the methods that name Bean Validation's types need it on the class path. Not thread-safe.
 */
public final class FieldErrors {
  private final Set<InputError> entries =
      new TreeSet<>(
          Comparator.comparing(InputError::field)
              .thenComparing(InputError::message)
              .thenComparing(InputError::code));

  /** Creates an empty list. */
  public FieldErrors() {}

  /**
   * Adds an error.
   *
   * @param field the name that the client used, or empty for the request as a whole
   * @param message null where there is none that is fit to be shown; it then "is not valid"
   * @param code such as {@code NotBlank}, or null
   */
  public void add(String field, @Nullable String message, @Nullable String code) {
    entries.add(
        new InputError(
            field, requireNonNullElse(message, "is not valid"), requireNonNullElse(code, "")));
  }

  /** Adds a violation under the client's name for its field, with its constraint as the code. */
  public void addViolation(String field, ConstraintViolation<?> violation) {
    add(
        field,
        quotesValue(violation) ? null : violation.getMessage(),
        violation.getConstraintDescriptor().getAnnotation().annotationType().getSimpleName());
  }

  void add(InputError error) {
    entries.add(error);
  }

  /**
   * Adds the violations of a {@code ConstraintViolationException} that is among an exception and
   * its causes, each under its path in the object that was validated. Those of a method's return
   * value are left out. Bean Validation may be absent.
   *
   * @param mapper as for {@link #jsonPath}, or null to go by Jackson's annotations alone
   */
  public void addViolations(Throwable thrown, @Nullable Object mapper) {
    for (Throwable link : CauseChain.of(thrown)) {
      if (CauseChain.isA(link, Set.of("jakarta.validation.ConstraintViolationException"))) {
        Violations.addTo(this, link, mapper);
        return;
      }
    }
  }

  /**
   * Adds the place at which Jackson 2 or 3 could not read a document, and what it expected there.
   * Adds nothing unless such a failure is among the exception and its causes. The caller must know
   * that the document was the client's.
   */
  public void addUnreadable(Throwable thrown) {
    JsonFailure failure = JsonFailure.in(Causes.chain(thrown));
    if (failure != null) {
      add(failure.error());
    }
  }

  /**
   * Adds a parameter whose text could not be converted, and says what was expected.
   *
   * @param type what it should have become, or null if that is not known
   * @param rejected the text, or null. It is never shown, and only tells an overflow from a word.
   */
  public void addMismatch(String field, @Nullable Class<?> type, @Nullable Object rejected) {
    add(Expectations.ofText(field, type, rejected));
  }

  /** Returns whether nothing has been added. */
  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Gives the rule the status 400 and these errors. */
  public void applyTo(Rule<?> rule) {
    rule.status(400)
        .fieldErrors(
            entries.stream().map(entry -> new FieldError(entry.field(), entry.message())).toList(),
            entries.stream().map(InputError::code).toList());
  }

  /**
   * Returns whether a value stands in a message as a whole. One of under four characters does not
   * count, as it would be there by chance, like the 0 in "from 0 to 9".
   */
  public static boolean quotes(@Nullable String message, @Nullable Object rejected) {
    String value = rejected == null ? "" : String.valueOf(rejected);
    if (message == null || value.length() < 4) {
      return false;
    }
    for (int at = message.indexOf(value); at >= 0; at = message.indexOf(value, at + 1)) {
      int end = at + value.length();
      if ((at == 0 || !Character.isLetterOrDigit(message.charAt(at - 1)))
          && (end == message.length() || !Character.isLetterOrDigit(message.charAt(end)))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a violation's message repeats the value that was rejected. */
  public static boolean quotesValue(ConstraintViolation<?> violation) {
    String template = violation.getMessageTemplate();
    Object value = violation.getInvalidValue();
    // A value may also equal a word of a standard message, or the constraint's own limit.
    return template.contains("validatedValue")
        || (!template.matches("\\{(jakarta\\.validation|org\\.hibernate)\\.[\\w.]+}")
            && quotes(violation.getMessage(), value)
            && violation.getConstraintDescriptor().getAttributes().values().stream()
                .noneMatch(attribute -> quotes(String.valueOf(attribute), value)));
  }

  /**
   * Returns the Java properties and the indexes among these nodes, as in {@code lines[0].price}.
   */
  public static String javaPath(List<Path.Node> nodes) {
    StringBuilder path = new StringBuilder();
    for (Path.Node node : nodes) {
      if (node.isInIterable()) {
        Object place = node.getIndex() != null ? node.getIndex() : node.getKey();
        path.append('[').append(requireNonNullElse(place, "")).append(']');
      }
      if (node.getKind() == ElementKind.PROPERTY) {
        path.append(path.isEmpty() ? "" : ".").append(node.getName());
      }
    }
    return path.toString();
  }

  /**
   * Returns a path in the names that a JSON mapper reads, such as {@code lines[0].unit_price}.
   *
   * @param mapper an {@code ObjectMapper} of Jackson 2 or 3; with any other the path stays as it is
   * @param body the type that the body was read as
   * @param javaPath as {@link #javaPath} gives it
   */
  public static String jsonPath(@Nullable Object mapper, Type body, String javaPath) {
    return jsonPath(mapper, body, null, javaPath);
  }

  /**
   * As {@link #jsonPath(Object, Type, String)}, and also knows the properties of subtypes.
   *
   * @param value the body as it was read, or null
   */
  public static String jsonPath(
      @Nullable Object mapper, Type body, @Nullable Object value, String javaPath) {
    return mapper == null ? javaPath : JsonPaths.rename(mapper, body, value, javaPath);
  }
}
