package dev.mishap.spring.internal.openapi;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Modifier;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;

/** Tells how Spring fills a parameter of a controller's method. */
final class Parameters {
  private static final String BINDING = RequestBody.class.getPackageName();

  private Parameters() {}

  static boolean isBody(MethodParameter parameter) {
    return parameter.hasParameterAnnotation(RequestBody.class)
        || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
  }

  static boolean isFile(MethodParameter parameter) {
    return element(parameter)
        .getName()
        .matches("(org\\.springframework|jakarta)\\..*\\.(MultipartFile|FilePart|Part)");
  }

  /** Whether Spring binds the query or a form to the parameter's properties. */
  static boolean isModel(MethodParameter parameter) {
    Class<?> type = content(parameter).toClass();
    boolean plain =
        Stream.of(parameter.getParameterAnnotations())
            .map(annotation -> annotation.annotationType().getName())
            .allMatch(name -> name.matches(".*(\\.Valid\\w*|Nullable|swagger.*|springdoc.*)"));
    return parameter.hasParameterAnnotation(ModelAttribute.class)
        || (plain
            && !isSimple(type)
            && !Modifier.isAbstract(type.getModifiers())
            && !type.getName().matches("(java|jakarta|kotlin|org\\.springframework)\\..*"));
  }

  /** Whether Spring converts one string to this type. It has resolvers of its own for the rest. */
  static boolean isSimple(Class<?> type) {
    return BeanUtils.isSimpleValueType(type)
        && !List.of(Locale.class, TimeZone.class, ZoneId.class).contains(type);
  }

  static boolean hasSpringAnnotation(MethodParameter parameter) {
    return Stream.of(parameter.getParameterAnnotations())
        .anyMatch(
            each ->
                each.annotationType()
                    .getName()
                    .matches("org\\.springframework\\.(?!format|lang|validation).*"));
  }

  /** Returns the parameter's type without an Optional, an HttpEntity or a Mono around it. */
  static ResolvableType content(MethodParameter parameter) {
    ResolvableType type = ResolvableType.forMethodParameter(parameter);
    while (type.toClass() == Optional.class
        || HttpEntity.class.isAssignableFrom(type.toClass())
        || ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass()) != null) {
      type = type.getGeneric();
    }
    return type;
  }

  /** Returns the type of each of the parameter's values. */
  static Class<?> element(MethodParameter parameter) {
    ResolvableType type = content(parameter);
    if (Collection.class.isAssignableFrom(type.toClass())) {
      return type.asCollection().getGeneric().toClass();
    }
    return (type.isArray() ? type.getComponentType() : type).toClass();
  }

  /** Returns the name by which a client sends it. */
  static String name(MethodParameter parameter) {

    return MergedAnnotations.from(parameter.getParameterAnnotations()).stream()
        .filter(annotation -> annotation.getType().getPackageName().equals(BINDING))
        .flatMap(annotation -> annotation.getValue("name", String.class).stream())
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse(requireNonNullElse(parameter.getParameterName(), "parameter"));
  }
}
