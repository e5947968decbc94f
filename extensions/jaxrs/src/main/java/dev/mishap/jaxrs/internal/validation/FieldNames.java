package dev.mishap.jaxrs.internal.validation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.mishap.port.FieldErrors;
import jakarta.validation.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.ext.Providers;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a path of Java properties, such as {@code lines[0].price}, the names that were sent. */
record FieldNames(ContainerRequestContext request, @Nullable Object body, Providers providers) {
  static final Pattern PARAMETER =
      Pattern.compile(
          "(jakarta\\.ws\\.rs|org\\.jboss\\.resteasy\\.annotations\\.jaxrs)\\.(Query|Path|Header|Cookie|Matrix|Form)Param"
              + "|org\\.glassfish\\.jersey\\.media\\.multipart\\.FormDataParam");
  static final Pattern BEAN =
      Pattern.compile("jakarta\\.ws\\.rs\\.BeanParam|org\\.jboss\\.resteasy\\.annotations\\.Form");
  private static final Pattern RENAMING =
      Pattern.compile(
          "jakarta\\.json\\.bind\\.annotation\\.JsonbProperty|com\\.google\\.gson\\.annotations\\.SerializedName"
              + "|com\\.fasterxml\\.jackson\\.annotation\\.JsonProperty"
              + "|jakarta\\.xml\\.bind\\.annotation\\.Xml(Element|Attribute)|jakarta\\.ws\\.rs\\.FormParam");

  /** Names a place in a method's parameter. The annotations may be on any method it overrides. */
  String inParameter(Class<?> resource, Path.MethodNode method, int index, String path) {
    List<Annotation> annotations = new ArrayList<>();
    Parameter parameter = null;
    for (Class<?> type : withSupertypes(resource)) {
      for (Method declared : type.getDeclaredMethods()) {
        if (declared.getName().equals(method.getName())
            && isOverridden(declared, method.getParameterTypes())) {
          Parameter found = declared.getParameters()[index];
          annotations.addAll(List.of(found.getAnnotations()));
          parameter = parameter == null && !declared.isBridge() ? found : parameter;
        }
      }
    }
    if (parameter == null) {
      return path;
    }
    String name = named(annotations, PARAMETER);
    if (name != null) {
      return join(name.isEmpty() ? parameter.getName() : name, path);
    }
    return named(annotations, BEAN) != null
        ? requireNonNullElse(inResource(parameter.getType(), path), path)
        : inBody(parameter.getParameterizedType(), path);
  }

  /** Names a place in a resource or a BeanParam, or returns null if no parameter is put there. */
  static @Nullable String inResource(Class<?> owner, String path) {
    Property property = Property.first(owner, path);
    String name = named(property.annotations, PARAMETER);
    if (name != null) {
      return join(name.isEmpty() ? property.name : name, property.rest);
    }
    if (named(property.annotations, BEAN) == null) {
      return null;
    }
    return property.rest.isEmpty()
        ? ""
        : inResource(TypeFactory.rawClass(property.type), property.rest);
  }

  /** Names a place in the body, such as {@code lines[0].unit_price}. */
  String inBody(Type declared, String path) {
    JavaType type = TypeFactory.defaultInstance().constructType(declared);
    if (body != null && !type.isContainerType() && type.getRawClass().isInstance(body)) {
      type = TypeFactory.defaultInstance().constructSpecializedType(type, body.getClass());
    }
    Object mapper = jacksonMapper(declared);
    // A mapper of Jackson 3 would not understand Jackson 2's JavaType.
    Type read = type.hasGenericTypes() ? declared : type.getRawClass();
    return mapper != null
        ? FieldErrors.jsonPath(mapper, read, body, path)
        : byAnnotations(type, path);
  }

  /** Names a place in a body that JSON-B, Gson, JAXB or a form's reader has read. */
  private static String byAnnotations(Type owner, String path) {
    if (path.isEmpty()) {
      return path;
    }
    if (path.startsWith("[")) {
      String[] indexAndRest = path.split("(?<=])(\\.|(?=\\[)|$)", 2);
      return join(indexAndRest[0], byAnnotations(owner, indexAndRest[1]));
    }
    JavaType type = TypeFactory.defaultInstance().constructType(owner);
    while (type.getContentType() != null || type.hasRawClass(Optional.class)) {
      type = requireNonNullElse(type.getContentType(), type.containedTypeOrUnknown(0));
    }
    Property property = Property.first(type.getRawClass(), path);
    String name = requireNonNullElse(named(property.annotations, RENAMING), "");
    return join(name.isEmpty() ? property.name : name, byAnnotations(property.type, property.rest));
  }

  /** Asks Jackson's provider for the mapper that read the body. Null if another library did. */
  private @Nullable Object jacksonMapper(Type declared) {
    try {
      Class<?> type = TypeFactory.rawClass(declared);
      MediaType media = requireNonNullElse(request.getMediaType(), MediaType.APPLICATION_JSON_TYPE);
      Object reader = providers.getMessageBodyReader(type, declared, new Annotation[0], media);
      Method locate = reader.getClass().getMethod("locateMapper", Class.class, MediaType.class);
      return locate.invoke(reader, type, media);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  private static boolean isOverridden(Method declared, List<Class<?>> types) {
    return declared.getParameterCount() == types.size()
        && IntStream.range(0, types.size())
            .allMatch(
                i ->
                    declared.getParameterTypes()[i] == types.get(i)
                        || (declared.getGenericParameterTypes()[i] instanceof TypeVariable
                            && declared.getParameterTypes()[i].isAssignableFrom(types.get(i))));
  }

  /** Returns the name in an annotation of this kind, "" if it has none, or null if none is here. */
  static @Nullable String named(List<Annotation> annotations, Pattern kind) {
    for (Annotation annotation : annotations) {
      if (kind.matcher(annotation.annotationType().getName()).matches()) {
        for (String attribute : List.of("value", "name")) {
          try {
            String name =
                String.valueOf(annotation.annotationType().getMethod(attribute).invoke(annotation));
            return name.equals("##default") ? "" : name;
          } catch (ReflectiveOperationException e) {
            // It has no such attribute.
          }
        }
        return "";
      }
    }
    return null;
  }

  private static String join(String name, String rest) {
    return name + (rest.isEmpty() || rest.startsWith("[") ? "" : ".") + rest;
  }

  /** Returns a class, and then all that it extends or implements. */
  static List<Class<?>> withSupertypes(Class<?> type) {
    List<Class<?>> all = new ArrayList<>(List.of(type));
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .forEach(parent -> all.addAll(withSupertypes(parent)));
    return all;
  }

  /**
   * The first property in a path, with the annotations of its field, accessors and constructor
   * parameter, and the rest of the path.
   */
  private record Property(String name, Type type, List<Annotation> annotations, String rest) {
    static Property first(Class<?> owner, String path) {
      String name = path.split("[.\\[]", 2)[0];
      Type found = null;
      List<Annotation> annotations = new ArrayList<>();
      for (Class<?> type : withSupertypes(owner)) {
        for (Field field : type.getDeclaredFields()) {
          if (field.getName().equals(name)) {
            found = found == null ? field.getGenericType() : found;
            annotations.addAll(List.of(field.getAnnotations()));
          }
        }
        for (Method method : type.getDeclaredMethods()) {
          String accessed = method.getName().replaceFirst("^(get|set|is)(?=\\p{Lu})", "");
          if (accessed.equalsIgnoreCase(name)) {
            if (found == null && method.getParameterCount() == 0) {
              found = method.getGenericReturnType();
            }
            annotations.addAll(List.of(method.getAnnotations()));
          }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
          for (Parameter parameter : constructor.getParameters()) {
            if (parameter.getName().equals(name)) {
              annotations.addAll(List.of(parameter.getAnnotations()));
            }
          }
        }
      }
      String rest = path.substring(name.length()).replaceFirst("^\\.", "");
      return new Property(name, requireNonNullElse(found, Object.class), annotations, rest);
    }
  }
}
