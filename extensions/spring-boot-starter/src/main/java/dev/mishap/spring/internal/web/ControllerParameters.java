package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Optional;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;

/** Tells how a client supplies a parameter of a controller's method. */
final class ControllerParameters {
  private static final List<String> NAMING =
      List.of(
          "RequestParam",
          "PathVariable",
          "RequestHeader",
          "CookieValue",
          "MatrixVariable",
          "RequestPart");

  private ControllerParameters() {}

  static boolean isBody(MethodParameter parameter) {
    return parameter.hasParameterAnnotation(RequestBody.class)
        || parameter.hasParameterAnnotation(RequestPart.class)
        || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
  }

  /** Returns the class that is bound, which may be inside an Optional or a Mono. */
  static Class<?> valueType(MethodParameter parameter) {
    ResolvableType type = ResolvableType.forMethodParameter(parameter);
    boolean wrapped =
        type.toClass() == Optional.class
            || ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass()) != null;
    return (wrapped ? type.getGeneric(0) : type).toClass();
  }

  /** Joins two paths, either of which may be empty. */
  static String join(String start, String rest) {
    return start + (start.isEmpty() || rest.isEmpty() || rest.startsWith("[") ? "" : ".") + rest;
  }

  /** Returns the name in its annotation, or else its Java name. The whole body has no name. */
  static String clientName(MethodParameter parameter) {
    if (isBody(parameter) && !parameter.hasParameterAnnotation(RequestPart.class)) {
      return "";
    }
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
