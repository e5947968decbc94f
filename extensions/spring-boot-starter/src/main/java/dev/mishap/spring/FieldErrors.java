package dev.mishap.spring;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Rule;
import dev.mishap.exception.FieldError;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Errors;
import org.springframework.validation.method.ParameterErrors;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.method.annotation.HandlerMethodValidationException;

/** Turns validation failures into public field errors, without the rejected values. */
final class FieldErrors {
  private static final String NOT_VALID = "is not valid";
  private static final boolean BEAN_VALIDATION =
      ClassUtils.isPresent(
          "jakarta.validation.ConstraintViolationException", FieldErrors.class.getClassLoader());

  private FieldErrors() {}

  static void addTo(Rule<?> rule, Throwable thrown) {
    if (thrown instanceof MethodArgumentNotValidException invalid) {
      rule.fieldErrors(sorted(of(invalid)));
    } else if (thrown instanceof HandlerMethodValidationException invalid
        && !invalid.isForReturnValue()) {
      rule.fieldErrors(
          sorted(invalid.getParameterValidationResults().stream().flatMap(FieldErrors::of)));
    } else if (BEAN_VALIDATION) {
      Violations.addTo(rule, thrown);
    }
  }

  private static Stream<FieldError> of(ParameterValidationResult result) {
    return result instanceof ParameterErrors errors
        ? of((Errors) errors)
        : result.getResolvableErrors().stream()
            .map(
                error ->
                    error(
                        requireNonNullElse(result.getMethodParameter().getParameterName(), ""),
                        error.getDefaultMessage(),
                        result.getArgument()));
  }

  /** A binding failure's own message names classes and quotes the value. */
  private static Stream<FieldError> of(Errors errors) {
    return errors.getAllErrors().stream()
        .map(
            error ->
                error instanceof org.springframework.validation.FieldError field
                    ? error(
                        field.getField(),
                        field.isBindingFailure() ? null : field.getDefaultMessage(),
                        field.getRejectedValue())
                    : error("", error.getDefaultMessage(), null));
  }

  /**
   * A constraint's message can quote the value too. Shorter ones match by chance, as 0 in "0 to 9".
   */
  private static FieldError error(
      String field, @Nullable String message, @Nullable Object rejected) {
    String value = rejected == null ? "" : rejected.toString();
    return new FieldError(
        field,
        message == null || (value.length() > 3 && message.contains(value)) ? NOT_VALID : message);
  }

  private static List<FieldError> sorted(Stream<FieldError> errors) {
    return errors
        .sorted(Comparator.comparing(FieldError::field).thenComparing(FieldError::message))
        .toList();
  }

  /** Loaded only if Bean Validation is there. */
  private static final class Violations {
    private Violations() {}

    /** Only a controller's parameters are the caller's fault. A service's are the application's. */
    static void addTo(Rule<?> rule, Throwable thrown) {
      if (thrown instanceof ConstraintViolationException invalid
          && invalid.getConstraintViolations() != null
          && !invalid.getConstraintViolations().isEmpty()
          && invalid.getConstraintViolations().stream()
              .allMatch(
                  violation ->
                      AnnotatedElementUtils.hasAnnotation(
                              violation.getRootBeanClass(),
                              org.springframework.stereotype.Controller.class)
                          && !parameterPath(violation).isEmpty())) {
        rule.status(400)
            .fieldErrors(
                sorted(
                    invalid.getConstraintViolations().stream()
                        .map(
                            violation ->
                                error(
                                    parameterPath(violation),
                                    violation.getMessage(),
                                    violation.getInvalidValue()))));
      }
    }

    private static String parameterPath(ConstraintViolation<?> violation) {
      return StreamSupport.stream(violation.getPropertyPath().spliterator(), false)
          .dropWhile(node -> node.getKind() != ElementKind.PARAMETER)
          .map(Object::toString)
          .collect(Collectors.joining("."));
    }
  }
}
