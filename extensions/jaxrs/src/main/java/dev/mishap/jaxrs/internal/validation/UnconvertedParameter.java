package dev.mishap.jaxrs.internal.validation;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.mishap.port.CauseChain;
import dev.mishap.port.FieldErrors;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the type of a parameter that could not be converted, which no exception tells. */
public final class UnconvertedParameter {
  private final String name;
  private final Set<Class<?>> types = new HashSet<>();
  private final Set<Class<?>> searched = new HashSet<>();

  private UnconvertedParameter(String name) {
    this.name = name;
  }

  /** Returns the error that names the parameter, and says what was expected if that is certain. */
  public static FieldErrors errors(
      String name, Throwable exception, @Nullable Method method, UriInfo uri) {
    UnconvertedParameter parameter = new UnconvertedParameter(name);
    if (method != null) {
      parameter.searchMethod(method);
      parameter.searchClass(method.getDeclaringClass());
    }
    // A sub-resource's locator, or a field, is given its parameters before a method is matched.
    if (parameter.types.isEmpty()) {
      for (Object resource : uri.getMatchedResources()) {
        parameter.searchClass(resource.getClass());
        Stream.of(resource.getClass().getMethods()).forEach(parameter::searchMethod);
      }
    }
    Class<?> type = parameter.types.size() == 1 ? parameter.types.iterator().next() : null;
    if (type == null && CauseChain.of(exception).root() instanceof NumberFormatException) {
      type = Number.class;
    }
    List<String> sent =
        uri.getQueryParameters().getOrDefault(name, uri.getPathParameters().get(name));
    FieldErrors errors = new FieldErrors();
    errors.addMismatch(name, type, sent != null && sent.size() == 1 ? sent.get(0) : null);
    return errors;
  }

  /** The annotations may be on any method that this one overrides. */
  private void searchMethod(Method method) {
    for (Class<?> owner : FieldNames.withSupertypes(method.getDeclaringClass())) {
      Stream.of(owner.getDeclaredMethods())
          .filter(each -> each.getName().equals(method.getName()))
          .forEach(this::searchParameters);
    }
  }

  /** Looks at the fields, setters and constructors of a resource or a BeanParam. */
  private void searchClass(Class<?> bean) {
    for (Class<?> owner : FieldNames.withSupertypes(bean)) {
      if (searched.add(owner)) {
        Stream.of(owner.getDeclaredFields()).forEach(each -> search(each, each.getGenericType()));
        Stream.of(owner.getDeclaredConstructors()).forEach(this::searchParameters);
        Stream.of(owner.getDeclaredMethods())
            .filter(each -> each.getParameterCount() == 1)
            .forEach(each -> search(each, each.getGenericParameterTypes()[0]));
      }
    }
  }

  private void searchParameters(Executable executable) {
    Stream.of(executable.getParameters())
        .forEach(each -> search(each, each.getParameterizedType()));
  }

  private void search(AnnotatedElement element, Type declared) {
    var annotations = List.of(element.getAnnotations());
    if (name.equals(FieldNames.named(annotations, FieldNames.PARAMETER))) {
      JavaType type = TypeFactory.defaultInstance().constructType(declared);
      if (type.getContentType() != null) {
        type = type.getContentType();
      } else if (type.hasRawClass(Optional.class)) {
        type = type.containedTypeOrUnknown(0);
      }
      types.add(type.getRawClass());
    } else if (FieldNames.named(annotations, FieldNames.BEAN) != null) {
      searchClass(TypeFactory.rawClass(declared));
    }
  }
}
