package dev.mishap.internal.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.lang.reflect.Type;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;

/** Asks a mapper of Jackson 3. It is a class of its own because that library may be absent. */
final class Jackson3Properties {
  private Jackson3Properties() {}

  static @Nullable JsonProperty find(Object given, Type owner, Predicate<String> javaName) {
    if (!(given instanceof ObjectMapper mapper)) {
      return null;
    }
    JavaType bean = mapper.constructType(owner);
    while (bean.getContentType() != null) {
      bean = bean.getContentType();
    }
    DeserializationConfig config = mapper.deserializationConfig();
    ClassIntrospector introspector = config.classIntrospectorInstance().forOperation(config);
    for (BeanPropertyDefinition property :
        introspector
            .introspectForDeserialization(bean, introspector.introspectClassAnnotations(bean))
            .findProperties()) {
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
