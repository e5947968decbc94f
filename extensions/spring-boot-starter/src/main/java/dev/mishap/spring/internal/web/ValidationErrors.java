package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Incident;
import dev.mishap.exception.HasFieldErrors;
import dev.mishap.port.FieldErrors;
import dev.mishap.spring.internal.vendor.web.KotlinNulls;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Errors;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.validation.method.ParameterErrors;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.method.annotation.HandlerMethodValidationException;

/** Collects the field errors of one validation failure, under the names that the client used. */
final class ValidationErrors {
  private static final boolean BEAN_VALIDATION =
      ClassUtils.isPresent(
          "jakarta.validation.ConstraintViolationException",
          ValidationErrors.class.getClassLoader());

  private final FieldErrors fields = new FieldErrors();
  private final ApplicationJson json;
  private final LocalizedMessages messages;

  ValidationErrors(ApplicationJson json, LocalizedMessages messages) {
    this.json = json;
    this.messages = messages;
  }

  /**
   * Does nothing unless the incident is about invalid input.
   *
   * @param blamed whether a rule has said that the input is wrong, whatever it was that found so
   */
  void addTo(Incident incident, boolean blamed) {
    Throwable thrown = incident.exception();
    if (thrown instanceof MethodArgumentNotValidException invalid) {
      addAll("", invalid, invalid.getTarget(), invalid.getParameter());
    } else if (thrown instanceof WebExchangeBindException invalid) {
      addAll("", invalid, invalid.getTarget(), invalid.getMethodParameter());
    } else if (thrown instanceof HandlerMethodValidationException invalid
        && !invalid.isForReturnValue()) {
      invalid.getParameterValidationResults().forEach(this::addAll);
    } else if (blamed
        && thrown instanceof MethodValidationException invalid
        && !invalid.isForReturnValue()) {
      invalid.getParameterValidationResults().forEach(this::addAll);
    } else {
      UnconvertedInput.addTo(fields, thrown);
      if (BEAN_VALIDATION) {
        ConstraintViolations.addIfOfController(thrown, json, fields);
      }
      if (blamed && fields.isEmpty() && !(thrown instanceof HasFieldErrors)) {
        fields.addViolations(thrown, json.mapper());
      }
    }
    if (!fields.isEmpty()) {
      incident.decide(fields::applyTo);
    }
  }

  private void addAll(ParameterValidationResult result) {
    Object key =
        result.getContainerIndex() != null ? result.getContainerIndex() : result.getContainerKey();
    String place = key == null ? "" : "[" + key + "]";
    if (result instanceof ParameterErrors errors) {
      addAll(place, errors, errors.getArgument(), errors.getMethodParameter());
      return;
    }
    String name = ControllerParameters.clientName(result.getMethodParameter());
    for (MessageSourceResolvable error : result.getResolvableErrors()) {
      // Spring keeps only the outermost index of a list of lists.
      String path = BEAN_VALIDATION ? ConstraintViolations.path(result, error) : null;
      add(
          ControllerParameters.join(name, path == null ? place : path),
          error,
          BEAN_VALIDATION && ConstraintViolations.quotesValue(result, error));
    }
  }

  /** The target is null if its constructor could not be called. */
  private void addAll(
      String place, Errors errors, @Nullable Object target, @Nullable MethodParameter parameter) {
    Class<?> type =
        target != null
            ? target.getClass()
            : parameter == null ? Object.class : ControllerParameters.valueType(parameter);
    boolean body = parameter != null && ControllerParameters.isBody(parameter);
    for (ObjectError error : errors.getAllErrors()) {
      boolean violation = BEAN_VALIDATION && ConstraintViolations.isBehind(error);
      boolean unsafe = violation && ConstraintViolations.quotesValue(error);
      if (error instanceof FieldError field) {
        String path =
            body
                ? FieldErrors.jsonPath(json.mapper(), type, target, field.getField())
                : FormNames.asSent(type, field.getField());
        unsafe |=
            !violation && FieldErrors.quotes(field.getDefaultMessage(), field.getRejectedValue());
        addField(ControllerParameters.join(place, path), field, unsafe);
      } else if (KotlinNulls.isOfConstructor(error, errors.getObjectName())) {
        addNullArgument(type, error);
      } else {
        add(place, error, unsafe);
      }
    }
  }

  /** A binding failure's own message names classes and quotes the value. */
  private void addField(String path, FieldError error, boolean unsafe) {
    if (!error.contains(TypeMismatchException.class) || messages.byCode(error) != null) {
      add(path, error, unsafe || error.isBindingFailure());
    } else if (error.getRejectedValue() == null) {
      fields.add(path, "must not be null", error.getCode());
    } else {
      // Without the value, an overflow keeps the code that Spring gives it.
      fields.addMismatch(
          path, UnconvertedInput.expected(error.unwrap(TypeMismatchException.class)), null);
    }
  }

  private void addNullArgument(Class<?> type, ObjectError error) {
    String name = KotlinNulls.parameter(error);
    String owner = requireNonNullElse(FormNames.pathTo(type, error.getObjectName()), "");
    if (name == null) {
      fields.add(FormNames.asSent(type, owner), null, "invalid");
    } else {
      String path = FormNames.asSent(type, ControllerParameters.join(owner, name));
      fields.add(path, "must not be null", "required");
    }
  }

  /** An unsafe default message is left out, but the application's translation is always used. */
  private void add(String field, MessageSourceResolvable error, boolean unsafe) {
    String translated = messages.byCode(error);
    String[] codes = error.getCodes();
    fields.add(
        field,
        translated != null || unsafe ? translated : error.getDefaultMessage(),
        codes == null || codes.length == 0 ? null : codes[codes.length - 1]);
  }
}
