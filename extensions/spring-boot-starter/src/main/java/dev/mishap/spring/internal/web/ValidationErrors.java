package dev.mishap.spring.internal.web;

import dev.mishap.Incident;
import dev.mishap.port.FieldErrors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Errors;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterErrors;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.BindParam;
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

  /** Does nothing unless the incident is about invalid input. */
  void addTo(Incident incident) {
    Throwable thrown = incident.exception();
    if (thrown instanceof MethodArgumentNotValidException invalid) {
      addAll("", invalid, invalid.getTarget(), invalid.getParameter());
    } else if (thrown instanceof WebExchangeBindException invalid) {
      addAll("", invalid, invalid.getTarget(), invalid.getMethodParameter());
    } else if (thrown instanceof HandlerMethodValidationException invalid
        && !invalid.isForReturnValue()) {
      invalid.getParameterValidationResults().forEach(this::addAll);
    } else if (BEAN_VALIDATION) {
      ConstraintViolations.addIfOfController(thrown, json, fields);
    }
    if (!fields.isEmpty()) {
      incident.decide(fields::applyTo);
    }
  }

  private void addAll(ParameterValidationResult result) {
    if (result instanceof ParameterErrors errors) {
      Object place =
          errors.getContainerIndex() != null
              ? errors.getContainerIndex()
              : errors.getContainerKey();
      addAll(
          place == null ? "" : "[" + place + "].",
          errors,
          errors.getArgument(),
          errors.getMethodParameter());
      return;
    }
    String name = ControllerParameters.clientName(result.getMethodParameter());
    for (MessageSourceResolvable error : result.getResolvableErrors()) {
      add(name, error, BEAN_VALIDATION && ConstraintViolations.quotesValue(result, error));
    }
  }

  private void addAll(
      String prefix, Errors errors, @Nullable Object target, @Nullable MethodParameter parameter) {
    for (ObjectError error : errors.getAllErrors()) {
      boolean violation = BEAN_VALIDATION && ConstraintViolations.isBehind(error);
      boolean unsafe = violation && ConstraintViolations.quotesValue(error);
      String path = "";
      if (error instanceof FieldError field) {
        path = target == null ? field.getField() : nameAsSent(field.getField(), target, parameter);
        // A binding failure's own message names classes and quotes the value.
        unsafe |=
            field.isBindingFailure()
                || (!violation
                    && FieldErrors.quotes(field.getDefaultMessage(), field.getRejectedValue()));
      }
      add(prefix + path, error, unsafe);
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

  /** Only a body is read by the mapper. A form's fields have their Java names, or a BindParam's. */
  private String nameAsSent(String path, Object target, @Nullable MethodParameter parameter) {
    if (parameter != null && ControllerParameters.isBody(parameter)) {
      return FieldErrors.jsonPath(json.mapper(), target.getClass(), path);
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
}
