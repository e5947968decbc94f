package dev.mishap.jaxrs.internal.validation;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Rule;
import dev.mishap.port.CauseChain;
import dev.mishap.port.FieldErrors;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.ext.Providers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The violations in a ConstraintViolationException. Loaded only if Bean Validation is there. */
public final class Violations {
  private final Throwable thrown;
  private final Set<ConstraintViolation<?>> all;
  private final ContainerRequestContext request;
  private final @Nullable Object body;
  private final FieldNames names;

  /** The body is what the request's body was read as, if it was read. */
  public Violations(
      Throwable thrown,
      ContainerRequestContext request,
      @Nullable Object body,
      Providers providers) {
    this.thrown = thrown;
    this.all =
        requireNonNullElse(
            ((ConstraintViolationException) thrown).getConstraintViolations(), Set.of());
    this.request = request;
    this.body = body;
    this.names = new FieldNames(request, body, providers);
  }

  /** Gives the rule a 400 with field errors, unless any violation is not in the caller's input. */
  public void suggest(Rule<?> rule) {
    FieldErrors errors = new FieldErrors();
    for (ConstraintViolation<?> violation : all) {
      String field = field(violation);
      if (field == null) {
        return;
      }
      errors.addViolation(field, violation);
    }
    if (!errors.isEmpty()) {
      errors.applyTo(rule);
    }
  }

  /** Returns the texts that the exception quotes, by field, so that core can mask the secrets. */
  public Map<String, List<String>> quotedValues() {
    String text = thrown + " " + CauseChain.message(thrown);
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (ConstraintViolation<?> violation : all) {
      if (violation.getInvalidValue() instanceof String value && FieldErrors.quotes(text, value)) {
        String field = requireNonNullElse(field(violation), violation.getPropertyPath().toString());
        values.computeIfAbsent(field, absent -> new ArrayList<>()).add(value);
      }
    }
    return values;
  }

  /** Returns null for what the caller did not send: a return value, or a service's argument. */
  private @Nullable String field(ConstraintViolation<?> violation) {
    List<Path.Node> nodes =
        StreamSupport.stream(violation.getPropertyPath().spliterator(), false).toList();
    String path = FieldErrors.javaPath(nodes);
    if (body != null && violation.getRootBean() == body) {
      return names.inBody(body.getClass(), path);
    }
    Class<?> resource = violation.getRootBeanClass();
    if (nodes.isEmpty() || !isResource(resource)) {
      return null;
    }
    // A method's node is followed by one that says what was checked.
    Path.Node checked =
        nodes.get(nodes.get(0).getKind() == ElementKind.METHOD && nodes.size() > 1 ? 1 : 0);
    return switch (checked.getKind()) {
      case BEAN, CROSS_PARAMETER -> "";
      case PROPERTY -> FieldNames.inResource(resource, path);
      case PARAMETER ->
          names.inParameter(
              resource,
              nodes.get(0).as(Path.MethodNode.class),
              checked.as(Path.ParameterNode.class).getParameterIndex(),
              path);
      default -> null;
    };
  }

  /** Either class may be a proxy that extends the other. */
  private boolean isResource(Class<?> type) {
    return request.getUriInfo().getMatchedResources().stream()
        .anyMatch(
            resource -> type.isInstance(resource) || resource.getClass().isAssignableFrom(type));
  }
}
