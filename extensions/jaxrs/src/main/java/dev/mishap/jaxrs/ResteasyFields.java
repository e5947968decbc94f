package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.stream.Stream;
import org.jboss.resteasy.core.AbstractAsynchronousResponse;
import org.jboss.resteasy.core.interception.jaxrs.ContainerResponseContextImpl;
import org.jboss.resteasy.core.interception.jaxrs.PreMatchContainerRequestContext;
import org.jboss.resteasy.core.providerfactory.ServerHelper;
import org.jspecify.annotations.Nullable;

/** The private fields through which RESTEasy is followed, as it has no listeners for failures. */
enum ResteasyFields {
  ASYNC_RESPONSE(AbstractAsynchronousResponse.class, "response"),
  MAPPERS(ServerHelper.class, "exceptionMappers"),
  REQUEST_FILTERS(PreMatchContainerRequestContext.class, "requestFilters"),
  AFTER_REQUEST_FILTERS(PreMatchContainerRequestContext.class, "continuation"),
  RESPONSE_FILTERS(ContainerResponseContextImpl.class, "responseFilters"),
  AFTER_RESPONSE_FILTERS(ContainerResponseContextImpl.class, "continuation");

  @SuppressWarnings("ImmutableEnumChecker") // It is not changed once it is accessible.
  private final @Nullable Field field;

  ResteasyFields(Class<?> owner, String name) {
    this.field =
        Stream.of(owner.getDeclaredFields())
            .filter(declared -> declared.getName().equals(name) && declared.trySetAccessible())
            .findFirst()
            .orElse(null);
  }

  /** False for a release that lacks one of them, and in a module that is not open. */
  static boolean areAccessible() {
    try {
      return Stream.of(values()).allMatch(known -> known.field != null);
    } catch (LinkageError e) {
      return false;
    }
  }

  @Nullable Object get(Object owner) {
    try {
      return requireNonNull(field).get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  void set(Object owner, Object value) {
    try {
      requireNonNull(field).set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
