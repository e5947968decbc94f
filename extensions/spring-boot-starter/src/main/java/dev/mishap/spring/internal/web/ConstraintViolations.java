package dev.mishap.spring.internal.web;

import dev.mishap.port.FieldErrors;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterValidationResult;

/** What only Bean Validation knows of a field error. Loaded only if that is there. */
final class ConstraintViolations {
  private ConstraintViolations() {}

  /** Whether Spring made this error from a constraint's violation. */
  static boolean isBehind(ObjectError error) {
    return error.contains(ConstraintViolation.class);
  }

  static boolean quotesValue(ObjectError error) {
    return FieldErrors.quotesValue(error.unwrap(ConstraintViolation.class));
  }

  static boolean quotesValue(ParameterValidationResult result, MessageSourceResolvable error) {
    try {
      return FieldErrors.quotesValue(result.unwrap(error, ConstraintViolation.class));
    } catch (IllegalArgumentException ofAnotherValidator) {
      return FieldErrors.quotes(error.getDefaultMessage(), result.getArgument());
    }
  }

  /** Returns where in its parameter an error is, or null if another validator found it. */
  static @Nullable String path(ParameterValidationResult result, MessageSourceResolvable error) {
    try {
      ConstraintViolation<?> violation = result.unwrap(error, ConstraintViolation.class);
      return FieldErrors.javaPath(nodes(violation));
    } catch (IllegalArgumentException ofAnotherValidator) {
      return null;
    }
  }

  /** Only a controller's parameters are the caller's fault. A service's are the application's. */
  static void addIfOfController(Throwable thrown, ApplicationJson json, FieldErrors fields) {
    if (thrown instanceof ConstraintViolationException invalid
        && invalid.getConstraintViolations() != null
        && invalid.getConstraintViolations().stream()
            .allMatch(ConstraintViolations::isOfControllersParameter)) {
      invalid
          .getConstraintViolations()
          .forEach(each -> fields.addViolation(field(each, json), each));
    }
  }

  private static boolean isOfControllersParameter(ConstraintViolation<?> violation) {
    List<Path.Node> nodes = nodes(violation);
    return AnnotatedElementUtils.hasAnnotation(violation.getRootBeanClass(), Controller.class)
        && nodes.size() > 1
        && nodes.get(0).getKind() == ElementKind.METHOD
        && nodes.get(1).getKind() == ElementKind.PARAMETER;
  }

  private static String field(ConstraintViolation<?> violation, ApplicationJson json) {
    List<Path.Node> nodes = nodes(violation);
    Path.MethodNode called = nodes.get(0).as(Path.MethodNode.class);
    int index = nodes.get(1).as(Path.ParameterNode.class).getParameterIndex();
    Method method =
        ReflectionUtils.findMethod(
            ClassUtils.getUserClass(violation.getRootBeanClass()),
            called.getName(),
            called.getParameterTypes().toArray(new Class<?>[0]));
    MethodParameter parameter = method == null ? null : new MethodParameter(method, index);
    String path = FieldErrors.javaPath(nodes.subList(2, nodes.size()));
    if (parameter != null && ControllerParameters.isBody(parameter)) {
      Object body = violation.getExecutableParameters()[index];
      return path.isEmpty()
          ? ControllerParameters.clientName(parameter)
          : FieldErrors.jsonPath(json.mapper(), parameter.getGenericParameterType(), body, path);
    }
    String name = parameter == null ? "" : ControllerParameters.clientName(parameter);
    return ControllerParameters.join(name.isEmpty() ? nodes.get(1).getName() : name, path);
  }

  private static List<Path.Node> nodes(ConstraintViolation<?> violation) {
    return StreamSupport.stream(violation.getPropertyPath().spliterator(), false).toList();
  }
}
