package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.GenericType;
import jakarta.ws.rs.ext.Providers;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.util.collection.Ref;
import org.glassfish.jersey.message.internal.HeaderValueException;
import org.glassfish.jersey.server.ContainerRequest;
import org.jspecify.annotations.Nullable;

/**
 * What Jersey knows of a request.
 *
 * @param writer the container's own
 */
record JerseyHost(InjectionManager injection, ContainerRequest request, Object writer)
    implements Host {
  private static final String DECODED_FORM = "jersey.config.server.representation.decoded.form";

  @Override
  public Providers providers() {
    return injection.getInstance(Providers.class);
  }

  @Override
  public @Nullable ServletSide servlet() {
    return writer.getClass().getName().startsWith("org.glassfish.jersey.servlet.")
        ? Servlets.of(injection)
        : null;
  }

  @Override
  public Map<String, List<String>> form() {
    return request.getProperty(DECODED_FORM) instanceof Form form ? form.asMap() : Map.of();
  }

  @Override
  public int statusOf(Throwable exception) {
    return exception instanceof HeaderValueException header
            && header.getContext() == HeaderValueException.Context.INBOUND
            && !WebExceptions.isFromClient(exception)
        ? 400
        : 0;
  }

  /** In a class of its own, so that the Servlet API is loaded only in a container. */
  private static final class Servlets {
    private static final Type REQUEST = new GenericType<Ref<HttpServletRequest>>() {}.getType();
    private static final Type RESPONSE = new GenericType<Ref<HttpServletResponse>>() {}.getType();

    static @Nullable ServletSide of(InjectionManager injection) {
      try {
        Ref<HttpServletRequest> request = injection.getInstance(REQUEST);
        Ref<HttpServletResponse> response = injection.getInstance(RESPONSE);
        return new ServletSide(requireNonNull(request.get()), requireNonNull(response.get()));
      } catch (RuntimeException outOfScope) {
        return null;
      }
    }
  }
}
