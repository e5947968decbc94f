package dev.mishap.spring.internal.openapi;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.web.method.HandlerMethod;

/**
 * An operation of the document, with one of the methods that serve it.
 *
 * @param handler null for a functional route, or for an operation that was written by hand
 */
record Route(String method, String path, Operation operation, @Nullable HandlerMethod handler) {
  private static final String BOOT = "org.springframework.boot.";

  static List<Route> all(
      OpenAPI document, IdentityHashMap<Operation, List<HandlerMethod>> handlers) {
    List<Route> routes = new ArrayList<>();
    for (var path : document.getPaths().entrySet()) {
      for (var entry : path.getValue().readOperationsMap().entrySet()) {
        String method = entry.getKey().name();
        Operation operation = entry.getValue();
        if (!handlers.containsKey(operation)) {
          routes.add(new Route(method, path.getKey(), operation, null));
        }
        handlers.getOrDefault(operation, List.of()).stream()
            // One method serves all of Actuator's endpoints, and tells nothing about any of them.
            .map(each -> each.getBeanType().getName().startsWith(BOOT) ? null : each)
            .sorted(Comparator.nullsFirst(Comparator.comparing(HandlerMethod::toString)))
            .forEach(each -> routes.add(new Route(method, path.getKey(), operation, each)));
      }
    }
    return routes;
  }

  /** Returns a path that a caller might ask for. */
  String samplePath() {
    return path.replaceAll("\\{[^/]*}|\\*+", "1");
  }

  /**
   * Returns the annotations of a type on the method, its class, and all that those inherit from.
   */
  List<MergedAnnotation<Annotation>> annotations(String type) {
    if (handler == null) {
      return List.of();
    }
    return Stream.<AnnotatedElement>of(handler.getMethod(), handler.getBeanType())
        .map(place -> MergedAnnotations.from(place, SearchStrategy.TYPE_HIERARCHY))
        .flatMap(found -> found.<Annotation>stream(type))
        .toList();
  }
}
