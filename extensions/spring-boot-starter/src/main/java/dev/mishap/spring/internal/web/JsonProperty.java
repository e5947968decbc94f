package dev.mishap.spring.internal.web;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * A Java property as a Jackson mapper reads it.
 *
 * @param name its name in JSON
 * @param unwrapped whether its own properties stand in its place, with the name as their prefix
 * @param element its class, or that of its elements
 */
record JsonProperty(String name, Class<?> element, boolean unwrapped) {
  /** Returns null for an unknown property, and for another library's mapper. */
  static @Nullable JsonProperty of(Object mapper, Class<?> owner, String javaName) {
    if (mapper instanceof com.fasterxml.jackson.databind.ObjectMapper second) {
      for (var property :
          second
              .getDeserializationConfig()
              .introspect(second.constructType(owner))
              .findProperties()) {
        if (property.getInternalName().equals(javaName)) {
          var type = property.getPrimaryType();
          while (type.getContentType() != null) {
            type = type.getContentType();
          }
          return named(
              property.getName(),
              property.getPrimaryMember() == null
                  ? null
                  : property.getPrimaryMember().getAnnotation(JsonUnwrapped.class),
              type.getRawClass());
        }
      }
      return null;
    }
    return ClassUtils.isPresent(
            "tools.jackson.databind.ObjectMapper", JsonProperty.class.getClassLoader())
        ? Jackson3.of(mapper, owner, javaName)
        : null;
  }

  private static JsonProperty named(
      String name, @Nullable JsonUnwrapped unwrapped, Class<?> element) {
    return unwrapped != null && unwrapped.enabled()
        ? new JsonProperty(unwrapped.prefix(), element, true)
        : new JsonProperty(name, element, false);
  }

  /** Loaded only if Jackson 3 is there. */
  private static final class Jackson3 {
    private Jackson3() {}

    static @Nullable JsonProperty of(Object mapper, Class<?> owner, String javaName) {
      if (!(mapper instanceof tools.jackson.databind.ObjectMapper third)) {
        return null;
      }
      var config = third.deserializationConfig();
      var introspector = config.classIntrospectorInstance().forOperation(config);
      var bean = third.constructType(owner);
      for (var property :
          introspector
              .introspectForDeserialization(bean, introspector.introspectClassAnnotations(bean))
              .findProperties()) {
        if (property.getInternalName().equals(javaName)) {
          var type = property.getPrimaryType();
          while (type.getContentType() != null) {
            type = type.getContentType();
          }
          return named(
              property.getName(),
              property.getPrimaryMember() == null
                  ? null
                  : property.getPrimaryMember().getAnnotation(JsonUnwrapped.class),
              type.getRawClass());
        }
      }
      return null;
    }
  }
}
