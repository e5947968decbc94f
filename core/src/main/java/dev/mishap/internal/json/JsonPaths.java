package dev.mishap.internal.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives a path of Java properties the names that a mapper of Jackson 2 or 3 reads. */
public final class JsonPaths {
  private JsonPaths() {}

  /** A property that the mapper does not know keeps its name, and so do those below it. */
  public static String rename(Object mapper, Type root, String path) {
    StringBuilder renamed = new StringBuilder();
    Type owner = root;
    String separator = "";
    // A map's key may have a dot in it.
    for (String step : path.split("\\.(?![^\\[]*])", -1)) {
      int index = step.indexOf('[') < 0 ? step.length() : step.indexOf('[');
      String name = step.substring(0, index);
      JsonProperty property = owner == null ? null : find(mapper, owner, name);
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
      // Only the first step can be without a name: it is an index into the body itself.
      owner = property != null ? property.type() : name.isEmpty() ? owner : null;
    }
    return renamed.toString();
  }

  /** Looks in a type, or in its elements if it is a list, an array, a map or an Optional. */
  private static @Nullable JsonProperty find(Object mapper, Type owner, String javaName) {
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
      ObjectMapper mapper, Type owner, String javaName) {
    JavaType bean = mapper.constructType(owner);
    while (bean.getContentType() != null || bean.hasRawClass(Optional.class)) {
      bean = bean.getContentType() != null ? bean.getContentType() : bean.containedTypeOrUnknown(0);
    }
    for (BeanPropertyDefinition property :
        mapper.getDeserializationConfig().introspect(bean).findProperties()) {
      if (property.getInternalName().equals(javaName)) {
        AnnotatedMember member = property.getPrimaryMember();
        return new JsonProperty(
            property.getName(),
            property.getPrimaryType(),
            member == null ? null : member.getAnnotation(JsonUnwrapped.class));
      }
    }
    return null;
  }
}
