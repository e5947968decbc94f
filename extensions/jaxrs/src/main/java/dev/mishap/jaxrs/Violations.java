package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNullElse;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Turns violations into public field errors. Loaded only if Bean Validation is there. */
final class Violations {
  private static final String NOT_VALID = "is not valid";

  private final Exchange exchange;
  private final FieldNames names;

  private Violations(Exchange exchange) {
    this.exchange = exchange;
    this.names = new FieldNames(exchange);
  }

  /** Returns the errors in the caller's input, or none if any violation is the application's. */
  static List<CodedError> ofRequest(Throwable thrown, Exchange exchange) {
    Set<ConstraintViolation<?>> all =
        ((ConstraintViolationException) thrown).getConstraintViolations();
    Violations violations = new Violations(exchange);
    List<CodedError> errors = new ArrayList<>();
    for (ConstraintViolation<?> violation : all == null ? Set.<ConstraintViolation<?>>of() : all) {
      String field = violations.field(violation);
      if (field == null) {
        return List.of();
      }
      errors.add(
          new CodedError(
              field,
              quotesValue(violation) ? NOT_VALID : violation.getMessage(),
              violation
                  .getConstraintDescriptor()
                  .getAnnotation()
                  .annotationType()
                  .getSimpleName()));
    }
    errors.sort(
        Comparator.comparing(CodedError::field)
            .thenComparing(CodedError::message)
            .thenComparing(CodedError::code));
    return errors.stream().distinct().toList();
  }

  /**
   * Returns the texts that the exception's message quotes, by field, so that secrets are masked.
   */
  static Map<String, List<String>> quotedValues(Throwable thrown, Exchange exchange) {
    Set<ConstraintViolation<?>> all =
        ((ConstraintViolationException) thrown).getConstraintViolations();
    String message = thrown + " " + thrown.getMessage();
    Violations violations = new Violations(exchange);
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (ConstraintViolation<?> violation : all == null ? Set.<ConstraintViolation<?>>of() : all) {
      if (violation.getInvalidValue() instanceof String value && mentions(message, value)) {
        String field =
            requireNonNullElse(violations.field(violation), violation.getPropertyPath().toString());
        values.computeIfAbsent(field, absent -> new ArrayList<>()).add(value);
      }
    }
    return values;
  }

  /** Returns null for what the caller did not send: a return value, or a service's argument. */
  private @Nullable String field(ConstraintViolation<?> violation) {
    List<Path.Node> nodes =
        StreamSupport.stream(violation.getPropertyPath().spliterator(), false).toList();
    Object body = exchange.body();
    if (body != null && violation.getRootBean() == body) {
      return names.inBody(body.getClass(), steps(nodes));
    }
    Class<?> resource = violation.getRootBeanClass();
    if (nodes.isEmpty() || !isResource(resource)) {
      return null;
    }
    if (nodes.get(0).getKind() == ElementKind.BEAN) {
      return "";
    }
    if (nodes.get(0).getKind() == ElementKind.PROPERTY) {
      return names.inResource(resource, steps(nodes));
    }
    if (nodes.get(0).getKind() != ElementKind.METHOD || nodes.size() < 2) {
      return null;
    }
    Path.MethodNode method = nodes.get(0).as(Path.MethodNode.class);
    return switch (nodes.get(1).getKind()) {
      case CROSS_PARAMETER -> "";
      case PARAMETER ->
          names.inParameter(
              resource,
              method.getName(),
              method.getParameterTypes(),
              nodes.get(1).as(Path.ParameterNode.class).getParameterIndex(),
              steps(nodes.subList(2, nodes.size())));
      default -> null;
    };
  }

  /** Either class may be a proxy's of the other. */
  private boolean isResource(Class<?> type) {
    return exchange.request().getUriInfo().getMatchedResources().stream()
        .anyMatch(
            resource -> type.isInstance(resource) || resource.getClass().isAssignableFrom(type));
  }

  /** Returns a path as properties and places, such as {@code lines}, {@code [0]}, {@code price}. */
  private static List<String> steps(List<Path.Node> nodes) {
    List<String> steps = new ArrayList<>();
    for (Path.Node node : nodes) {
      if (node.isInIterable()) {
        steps.add(
            "["
                + requireNonNullElse(node.getIndex() != null ? node.getIndex() : node.getKey(), "")
                + "]");
      }
      if (node.getKind() == ElementKind.PROPERTY) {
        steps.add(node.getName());
      }
    }
    return steps;
  }

  /** A value may also equal the constraint's own limit, or a word of its message. */
  private static boolean quotesValue(ConstraintViolation<?> violation) {
    String template = violation.getMessageTemplate();
    Object value = violation.getInvalidValue();
    if (template.contains("validatedValue")) {
      return true;
    }
    return !template.matches("\\{(jakarta\\.validation|org\\.hibernate)\\.[\\w.]+}")
        && mentions(violation.getMessage(), value)
        && violation.getConstraintDescriptor().getAttributes().values().stream()
            .noneMatch(attribute -> mentions(String.valueOf(attribute), value));
  }

  /**
   * Whether a value stands in a message as a whole. A short one would by chance, as 0 in "0 to 9".
   */
  private static boolean mentions(String message, @Nullable Object rejected) {
    String value = rejected == null ? "" : String.valueOf(rejected);
    return value.length() >= 4
        && value.length() <= message.length()
        && Pattern.compile("(?<![\\p{L}\\p{Nd}])" + Pattern.quote(value) + "(?![\\p{L}\\p{Nd}])")
            .matcher(message)
            .find();
  }
}
