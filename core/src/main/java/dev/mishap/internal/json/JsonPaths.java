package dev.mishap.internal.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a path of Java properties the names that a mapper of Jackson 2 or 3 reads. */
public final class JsonPaths {
  private static final Pattern PLACE = Pattern.compile("\\[([^]]*)]");

  /** In a class of its own, so that no mapper is made until one is needed. */
  private static final class Plain {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  private JsonPaths() {}

  /** Returns a mapper of Jackson 2 that knows only the classes' own annotations. */
  static ObjectMapper plainMapper() {
    return Plain.MAPPER;
  }

  /** As {@link #rename}, where the mapper that read the value is not known. */
  public static String renameByAnnotations(Type root, @Nullable Object value, String path) {
    return rename(plainMapper(), root, value, path);
  }

  /**
   * A property that the mapper does not know keeps its name, and so do those below it.
   *
   * @param value what was read, if it is at hand. Only that tells which subtype a property has.
   */
  public static String rename(Object mapper, Type root, @Nullable Object value, String path) {
    StringBuilder renamed = new StringBuilder();
    Type declared = root;
    List<?> owners = Stream.ofNullable(value).toList();
    String separator = "";
    // A map's key may have a dot in it.
    for (String step : path.split("\\.(?![^\\[]*])", -1)) {
      int index = step.indexOf('[') < 0 ? step.length() : step.indexOf('[');
      String name = step.substring(0, index);
      JsonProperty property = null;
      // Only the first step can be without a name: it is an index into the body itself.
      if (!name.isEmpty()) {
        Object owner = null;
        for (int i = 0; i < owners.size() && property == null; i++) {
          owner = owners.get(i);
          property = find(mapper, owner.getClass(), name);
        }
        owners = property == null || owner == null ? List.of() : valueOf(property, owner);
        property = property != null || declared == null ? property : find(mapper, declared, name);
        declared = property == null ? null : property.type();
      }
      JsonUnwrapped unwrapped = property == null ? null : property.unwrapped();
      renamed.append(separator);
      if (unwrapped != null && unwrapped.enabled()) {
        renamed.append(unwrapped.prefix());
        separator = "";
      } else {
        renamed.append(property == null ? name : property.name());
        separator = ".";
      }
      renamed.append(step, index, step.length());
      for (Matcher place = PLACE.matcher(step); place.find(); ) {
        String key = place.group(1);
        owners = owners.stream().flatMap(owner -> elements(owner, key)).toList();
      }
    }
    return renamed.toString();
  }

  private static List<?> valueOf(JsonProperty property, Object owner) {
    try {
      Object value = property.getter().apply(owner);
      return (value instanceof Optional<?> optional ? optional.stream() : Stream.ofNullable(value))
          .toList();
    } catch (RuntimeException noGetter) {
      return List.of();
    }
  }

  /** A set's elements have no index, so one of each class is returned. */
  private static Stream<?> elements(Object container, String key) {
    if (container instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .filter(entry -> key.equals(String.valueOf(entry.getKey())))
          .flatMap(entry -> Stream.ofNullable(entry.getValue()));
    }
    Object all = container instanceof Object[] array ? Arrays.asList(array) : container;
    if (all instanceof List<?> list && key.matches("\\d{1,9}")) {
      int index = Integer.parseInt(key);
      return index < list.size() ? Stream.ofNullable(list.get(index)) : Stream.empty();
    }
    Set<Class<?>> seen = new HashSet<>();
    return all instanceof Collection<?> set
        ? set.stream().limit(1000).filter(each -> each != null && seen.add(each.getClass()))
        : Stream.empty();
  }

  /** Looks in a type, or in its elements if it is a list, an array, a map or an Optional. */
  private static @Nullable JsonProperty find(Object mapper, Type owner, String javaName) {
    JsonProperty exact = find(mapper, owner, javaName::equals);
    // Jackson knows Lombok's fields isAccepted and eMail by their setters, as accepted and email.
    return exact != null
        ? exact
        : find(
            mapper,
            owner,
            name -> javaName.equalsIgnoreCase(name) || javaName.equalsIgnoreCase("is" + name));
  }

  private static @Nullable JsonProperty find(
      Object mapper, Type owner, Predicate<String> javaName) {
    if (mapper instanceof ObjectMapper jackson2) {
      return findWithJackson2(jackson2, owner, javaName);
    }
    try {
      return Jackson3Properties.find(mapper, owner, javaName);
    } catch (NoClassDefFoundError absent) {
      return null;
    }
  }

  private static @Nullable JsonProperty findWithJackson2(
      ObjectMapper mapper, Type owner, Predicate<String> javaName) {
    JavaType bean = mapper.constructType(owner);
    while (bean.getContentType() != null || bean.hasRawClass(Optional.class)) {
      bean = bean.getContentType() != null ? bean.getContentType() : bean.containedTypeOrUnknown(0);
    }
    for (BeanPropertyDefinition property :
        mapper.getDeserializationConfig().introspect(bean).findProperties()) {
      if (javaName.test(property.getInternalName())) {
        AnnotatedMember member = property.getPrimaryMember();
        return new JsonProperty(
            property.getName(),
            property.getPrimaryType(),
            member == null ? null : member.getAnnotation(JsonUnwrapped.class),
            object -> {
              AnnotatedMember accessor = property.getAccessor();
              accessor.fixAccess(false);
              return accessor.getValue(object);
            });
      }
    }
    return null;
  }
}
