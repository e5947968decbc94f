package dev.mishap.port;

import dev.mishap.internal.json.JsonPaths;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Names the violations that no port has a name for. Loaded only if Bean Validation is there. */
final class Violations {
  private Violations() {}

  static void addTo(FieldErrors errors, Throwable thrown, @Nullable Object mapper) {
    var violations = ((ConstraintViolationException) thrown).getConstraintViolations();
    if (violations == null) {
      return;
    }
    for (ConstraintViolation<?> violation : violations) {
      List<Path.Node> nodes =
          StreamSupport.stream(violation.getPropertyPath().spliterator(), false).toList();
      if (nodes.stream().noneMatch(node -> node.getKind() == ElementKind.RETURN_VALUE)) {
        errors.addViolation(field(violation, nodes, mapper), violation);
      }
    }
  }

  private static String field(
      ConstraintViolation<?> violation, List<Path.Node> nodes, @Nullable Object mapper) {
    String path = FieldErrors.javaPath(nodes);
    Object root = violation.getRootBean();
    if (nodes.size() > 1 && nodes.get(1).getKind() == ElementKind.PARAMETER) {
      Path.ParameterNode parameter = nodes.get(1).as(Path.ParameterNode.class);
      if (nodes.stream().noneMatch(node -> node.getKind() == ElementKind.PROPERTY)) {
        return parameter.getName() + path;
      }
      root = violation.getExecutableParameters()[parameter.getParameterIndex()];
    }
    Class<?> type = root == null ? violation.getRootBeanClass() : root.getClass();
    return mapper == null
        ? JsonPaths.renameByAnnotations(type, root, path)
        : JsonPaths.rename(mapper, type, root, path);
  }
}
