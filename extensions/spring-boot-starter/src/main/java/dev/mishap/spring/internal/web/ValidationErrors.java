package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Incident;
import dev.mishap.exception.FieldError;
import java.lang.annotation.Annotation;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Errors;
import org.springframework.validation.method.ParameterErrors;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.method.annotation.HandlerMethodValidationException;

/** Turns validation failures into public field errors, without the rejected values. */
record ValidationErrors(ApplicationJson json, LocalizedMessages translator) {
  static final String NOT_VALID = "is not valid";
  private static final boolean BEAN_VALIDATION =
      ClassUtils.isPresent(
          "jakarta.validation.ConstraintViolationException",
          ValidationErrors.class.getClassLoader());
  private static final List<String> NAMING =
      List.of(
          "RequestParam",
          "PathVariable",
          "RequestHeader",
          "CookieValue",
          "MatrixVariable",
          "RequestPart");

  /** A field error with the code of its constraint, such as NotBlank. */
  record Coded(String field, String message, @Nullable String code) {}

  void addTo(Incident incident) {
    List<Coded> errors =
        of(incident.exception())
            .sorted(Comparator.comparing(Coded::field).thenComparing(Coded::message))
            .toList();
    if (errors.isEmpty()) {
      return;
    }
    incident.decide(
        rule ->
            rule.status(400)
                .fieldErrors(
                    errors.stream()
                        .map(error -> new FieldError(error.field(), error.message()))
                        .toList(),
                    errors.stream().map(error -> requireNonNullElse(error.code(), "")).toList()));
  }

  private Stream<Coded> of(Throwable thrown) {
    if (thrown instanceof MethodArgumentNotValidException invalid) {
      return of(invalid, invalid.getTarget(), invalid.getParameter());
    }
    if (thrown instanceof WebExchangeBindException invalid) {
      return of(invalid, invalid.getTarget(), invalid.getMethodParameter());
    }
    if (thrown instanceof HandlerMethodValidationException invalid && !invalid.isForReturnValue()) {
      return invalid.getParameterValidationResults().stream().flatMap(this::of);
    }
    return BEAN_VALIDATION ? ConstraintViolations.ofController(thrown, this) : Stream.empty();
  }

  private Stream<Coded> of(ParameterValidationResult result) {
    if (result instanceof ParameterErrors errors) {
      Object place =
          errors.getContainerIndex() != null
              ? errors.getContainerIndex()
              : errors.getContainerKey();
      return of(errors, errors.getArgument(), errors.getMethodParameter())
          .map(
              error ->
                  place == null
                      ? error
                      : new Coded(
                          "[" + place + "]." + error.field(), error.message(), error.code()));
    }
    return result.getResolvableErrors().stream()
        .map(
            error ->
                coded(
                    clientName(result.getMethodParameter()),
                    error,
                    BEAN_VALIDATION && ConstraintViolations.quotesValue(result, error)));
  }

  private Stream<Coded> of(
      Errors errors, @Nullable Object target, @Nullable MethodParameter parameter) {
    return errors.getAllErrors().stream()
        .map(
            error -> {
              boolean quotes = BEAN_VALIDATION && ConstraintViolations.quotesValue(error);
              if (!(error instanceof org.springframework.validation.FieldError field)) {
                return coded("", error, quotes);
              }
              // A binding failure's own message names classes and quotes the value.
              boolean unchecked =
                  field.isBindingFailure()
                      || (!(BEAN_VALIDATION && ConstraintViolations.isOne(error))
                          && mentions(field.getDefaultMessage(), field.getRejectedValue()));
              return coded(
                  clientPath(parameter, target, field.getField()), error, quotes || unchecked);
            });
  }

  private Coded coded(String field, MessageSourceResolvable error, boolean quotesValue) {
    String message = translator.byCode(error);
    if (message == null && !quotesValue) {
      message = error.getDefaultMessage();
    }
    String[] codes = requireNonNullElse(error.getCodes(), new String[0]);
    return new Coded(
        field,
        requireNonNullElse(message, NOT_VALID),
        codes.length == 0 ? null : codes[codes.length - 1]);
  }

  /**
   * Whether a value stands in a message as a whole. A short one would by chance, as 0 in "0 to 9".
   */
  static boolean mentions(@Nullable String message, @Nullable Object rejected) {
    String value = rejected == null ? "" : rejected.toString();
    for (int i = message == null || value.length() < 4 ? -1 : message.indexOf(value);
        message != null && i >= 0;
        i = message.indexOf(value, i + 1)) {
      int end = i + value.length();
      if ((i == 0 || !Character.isLetterOrDigit(message.charAt(i - 1)))
          && (end == message.length() || !Character.isLetterOrDigit(message.charAt(end)))) {
        return true;
      }
    }
    return false;
  }

  /** Only a body is read by the mapper. A form's fields have their Java names, or a BindParam's. */
  private String clientPath(
      @Nullable MethodParameter parameter, @Nullable Object target, String path) {
    if (target == null) {
      return path;
    }
    if (parameter != null && isBody(parameter)) {
      return json.clientPath(target.getClass(), path);
    }
    for (var constructor : target.getClass().getDeclaredConstructors()) {
      for (var argument : constructor.getParameters()) {
        BindParam renamed = argument.getAnnotation(BindParam.class);
        if (renamed != null && !renamed.value().isEmpty() && argument.getName().equals(path)) {
          return renamed.value();
        }
      }
    }
    return path;
  }

  static boolean isBody(MethodParameter parameter) {
    return parameter.hasParameterAnnotation(RequestBody.class)
        || parameter.hasParameterAnnotation(RequestPart.class)
        || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
  }

  static String clientName(MethodParameter parameter) {
    MergedAnnotations annotations = MergedAnnotations.from(parameter.getParameterAnnotations());
    for (String naming : NAMING) {
      MergedAnnotation<Annotation> found =
          annotations.get("org.springframework.web.bind.annotation." + naming);
      if (found.isPresent() && !found.getString("name").isEmpty()) {
        return found.getString("name");
      }
    }
    return requireNonNullElse(parameter.getParameterName(), "");
  }
}
