package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.type.TypeFactory;
import jakarta.ws.rs.core.MediaType;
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
import org.jspecify.annotations.Nullable;

/** Gives a path of Java properties the names that the client sent. */
final class FieldNames {
  private static final Pattern PARAMETER =
      Pattern.compile(
          "(jakarta\\.ws\\.rs|org\\.jboss\\.resteasy\\.annotations\\.jaxrs)\\.(Query|Path|Header|Cookie|Matrix|Form)Param"
              + "|org\\.glassfish\\.jersey\\.media\\.multipart\\.FormDataParam");
  private static final Pattern BEAN =
      Pattern.compile("jakarta\\.ws\\.rs\\.BeanParam|org\\.jboss\\.resteasy\\.annotations\\.Form");
  private static final Pattern RENAMING =
      Pattern.compile(
          "jakarta\\.json\\.bind\\.annotation\\.JsonbProperty|com\\.google\\.gson\\.annotations\\.SerializedName"
              + "|com\\.fasterxml\\.jackson\\.annotation\\.JsonProperty"
              + "|jakarta\\.xml\\.bind\\.annotation\\.Xml(Element|Attribute)|jakarta\\.ws\\.rs\\.FormParam");

  private final Exchange exchange;

  FieldNames(Exchange exchange) {
    this.exchange = exchange;
  }

  /** Names a place in a method's parameter. The annotations may be on any method it overrides. */
  String inParameter(
      Class<?> resource, String method, List<Class<?>> types, int index, List<String> steps) {
    List<Annotation> annotations = new ArrayList<>();
    Parameter parameter = null;
    for (Class<?> type : Internals.withSupertypes(resource)) {
      for (Method declared : type.getDeclaredMethods()) {
        if (declared.getName().equals(method) && isOverridden(declared, types)) {
          Parameter found = declared.getParameters()[index];
          annotations.addAll(List.of(found.getAnnotations()));
          parameter = parameter == null && !declared.isBridge() ? found : parameter;
        }
      }
    }
    String name = named(annotations, PARAMETER);
    if (name != null) {
      return join(name.isEmpty() && parameter != null ? parameter.getName() : name, steps);
    }
    if (parameter == null) {
      return join("", steps);
    }
    return named(annotations, BEAN) != null
        ? requireNonNullElse(inResource(parameter.getType(), steps), join("", steps))
        : inBody(parameter.getParameterizedType(), steps);
  }

  /** Names a place in a resource or a BeanParam, or returns null if no parameter is put there. */
  @Nullable String inResource(Class<?> owner, List<String> steps) {
    Property property = steps.isEmpty() ? null : Property.of(owner, steps.get(0));
    if (property == null) {
      return null;
    }
    List<String> rest = steps.subList(1, steps.size());
    String name = named(property.annotations(), PARAMETER);
    if (name != null) {
      return join(name.isEmpty() ? steps.get(0) : name, rest);
    }
    return named(property.annotations(), BEAN) == null
        ? null
        : rest.isEmpty() ? "" : inResource(TypeFactory.rawClass(property.type()), rest);
  }

  /** Names a place in the body, such as {@code lines[0].unit_price}. */
  String inBody(Type root, List<String> steps) {
    ObjectMapper mapper = mapper(root);
    JavaType type = TypeFactory.defaultInstance().constructType(root);
    if (exchange.body() != null
        && !type.isContainerType()
        && type.getRawClass().isInstance(exchange.body())) {
      type =
          TypeFactory.defaultInstance().constructSpecializedType(type, exchange.body().getClass());
    }
    StringBuilder path = new StringBuilder();
    String prefix = null;
    for (String step : steps) {
      if (step.startsWith("[")) {
        path.append(step);
        continue;
      }
      while (type.getContentType() != null || type.hasRawClass(Optional.class)) {
        type = requireNonNullElse(type.getContentType(), type.containedTypeOrUnknown(0));
      }
      Property property = Property.of(type.getRawClass(), step);
      BeanPropertyDefinition json = mapper == null ? null : definition(mapper, type, step);
      JsonUnwrapped unwrapped =
          json == null || json.getPrimaryMember() == null
              ? null
              : json.getPrimaryMember().getAnnotation(JsonUnwrapped.class);
      if (unwrapped != null && unwrapped.enabled()) {
        prefix = requireNonNullElse(prefix, "") + unwrapped.prefix();
      } else {
        String name =
            json != null
                ? json.getName()
                : property == null ? null : named(property.annotations(), RENAMING);
        path.append(path.isEmpty() ? "" : ".")
            .append(requireNonNullElse(prefix, ""))
            .append(name == null || name.isEmpty() ? step : name);
        prefix = null;
      }
      type =
          json != null
              ? json.getPrimaryType()
              : TypeFactory.defaultInstance()
                  .constructType(property == null ? Object.class : property.type());
    }
    return path.toString();
  }

  /** Returns the Jackson mapper that read the body, or null if another library did. */
  private @Nullable ObjectMapper mapper(Type root) {
    try {
      Class<?> type = TypeFactory.rawClass(root);
      MediaType media =
          requireNonNullElse(exchange.request().getMediaType(), MediaType.APPLICATION_JSON_TYPE);
      Object reader =
          exchange.host().providers().getMessageBodyReader(type, root, new Annotation[0], media);
      return reader != null
              && new Internals(reader).call("locateMapper", type, media).value()
                  instanceof ObjectMapper found
          ? found
          : null;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  private static @Nullable BeanPropertyDefinition definition(
      ObjectMapper mapper, JavaType owner, String javaName) {
    return mapper.getDeserializationConfig().introspect(owner).findProperties().stream()
        .filter(property -> property.getInternalName().equals(javaName))
        .findFirst()
        .orElse(null);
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

  /**
   * Returns the name in the first annotation of a kind, "" if it gives none, or null for no such.
   */
  private static @Nullable String named(List<Annotation> annotations, Pattern kind) {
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

  private static String join(String name, List<String> steps) {
    StringBuilder path = new StringBuilder(name);
    steps.forEach(
        step -> path.append(step.startsWith("[") || path.isEmpty() ? "" : ".").append(step));
    return path.toString();
  }

  /** A Java property, with the annotations of its field, accessors and constructor parameter. */
  private record Property(Type type, List<Annotation> annotations) {
    static @Nullable Property of(Class<?> owner, String name) {
      Type found = null;
      List<Annotation> annotations = new ArrayList<>();
      for (Class<?> type : Internals.withSupertypes(owner)) {
        for (Field field : type.getDeclaredFields()) {
          if (field.getName().equals(name)) {
            found = found == null ? field.getGenericType() : found;
            annotations.addAll(List.of(field.getAnnotations()));
          }
        }
        for (Method method : type.getDeclaredMethods()) {
          if (method
              .getName()
              .replaceFirst("^(get|set|is)(?=\\p{Lu})", "")
              .equalsIgnoreCase(name)) {
            found =
                found == null && method.getParameterCount() == 0
                    ? method.getGenericReturnType()
                    : found;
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
      return found == null ? null : new Property(found, annotations);
    }
  }
}
