package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterValidationResult;

/** What only Bean Validation knows of a field error. Loaded only if that is there. */
final class ConstraintViolations {
  private ConstraintViolations() {}

  static boolean isOne(ObjectError error) {
    return error.contains(ConstraintViolation.class);
  }

  static boolean quotesValue(ObjectError error) {
    return isOne(error)
        && quotesValue((ConstraintViolation<?>) error.unwrap(ConstraintViolation.class));
  }

  static boolean quotesValue(ParameterValidationResult result, MessageSourceResolvable error) {
    try {
      return quotesValue((ConstraintViolation<?>) result.unwrap(error, ConstraintViolation.class));
    } catch (IllegalArgumentException ofAnotherValidator) {
      return ValidationErrors.mentions(error.getDefaultMessage(), result.getArgument());
    }
  }

  /** A value may also equal the constraint's own limit, or a word of its message. */
  private static boolean quotesValue(ConstraintViolation<?> violation) {
    String template = violation.getMessageTemplate();
    Object value = violation.getInvalidValue();
    Map<String, Object> attributes = violation.getConstraintDescriptor().getAttributes();
    if (template.contains("validatedValue")) {
      return true;
    }
    return !template.matches("\\{(jakarta\\.validation|org\\.hibernate)\\.[\\w.]+}")
        && ValidationErrors.mentions(violation.getMessage(), value)
        && attributes.values().stream()
            .noneMatch(attribute -> ValidationErrors.mentions(String.valueOf(attribute), value));
  }

  /** Only a controller's parameters are the caller's fault. A service's are the application's. */
  static Stream<ValidationErrors.Coded> ofController(Throwable thrown, ValidationErrors errors) {
    if (!(thrown instanceof ConstraintViolationException invalid)
        || invalid.getConstraintViolations() == null
        || !invalid.getConstraintViolations().stream()
            .allMatch(ConstraintViolations::isOfControllersParameter)) {
      return Stream.empty();
    }
    return invalid.getConstraintViolations().stream()
        .map(
            violation ->
                new ValidationErrors.Coded(
                    field(violation, errors),
                    quotesValue(violation) ? ValidationErrors.NOT_VALID : violation.getMessage(),
                    violation
                        .getConstraintDescriptor()
                        .getAnnotation()
                        .annotationType()
                        .getSimpleName()));
  }

  private static boolean isOfControllersParameter(ConstraintViolation<?> violation) {
    List<Path.Node> nodes = nodes(violation);
    return AnnotatedElementUtils.hasAnnotation(violation.getRootBeanClass(), Controller.class)
        && nodes.size() > 1
        && nodes.get(0).getKind() == ElementKind.METHOD
        && nodes.get(1).getKind() == ElementKind.PARAMETER;
  }

  private static String field(ConstraintViolation<?> violation, ValidationErrors errors) {
    List<Path.Node> nodes = nodes(violation);
    Path.MethodNode called = nodes.get(0).as(Path.MethodNode.class);
    int index = nodes.get(1).as(Path.ParameterNode.class).getParameterIndex();
    Method method =
        ReflectionUtils.findMethod(
            ClassUtils.getUserClass(violation.getRootBeanClass()),
            called.getName(),
            called.getParameterTypes().toArray(new Class<?>[0]));
    MethodParameter parameter = method == null ? null : new MethodParameter(method, index);
    String name = parameter == null ? "" : ValidationErrors.clientName(parameter);
    StringBuilder path = new StringBuilder();
    for (Path.Node node : nodes.subList(2, nodes.size())) {
      if (node.isInIterable()) {
        path.append('[')
            .append(
                requireNonNullElse(node.getIndex() != null ? node.getIndex() : node.getKey(), ""))
            .append(']');
      }
      if (node.getKind() == ElementKind.PROPERTY) {
        path.append('.').append(node.getName());
      }
    }
    if (parameter == null || path.isEmpty() || !ValidationErrors.isBody(parameter)) {
      return (name.isEmpty() ? nodes.get(1).getName() : name) + path;
    }
    ResolvableType body = ResolvableType.forMethodParameter(parameter);
    boolean indexed = path.charAt(0) == '[';
    ResolvableType root =
        !indexed
            ? body
            : body.isArray()
                ? body.getComponentType()
                : body.getGeneric(Math.max(0, body.getGenerics().length - 1));
    return errors.json().clientPath(root.toClass(), path.substring(indexed ? 0 : 1));
  }

  private static List<Path.Node> nodes(ConstraintViolation<?> violation) {
    return StreamSupport.stream(violation.getPropertyPath().spliterator(), false).toList();
  }
}
