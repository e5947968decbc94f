package dev.mishap.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import dev.mishap.jaxrs.internal.exchange.Host;
import dev.mishap.jaxrs.internal.exchange.Installation;
import dev.mishap.jaxrs.internal.exchange.ServletExchange;
import dev.mishap.jaxrs.internal.vendor.client.ClientExceptions;
import dev.mishap.jaxrs.internal.vendor.jersey.JerseyServers;
import dev.mishap.jaxrs.internal.vendor.server.Connections;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.GenericType;
import jakarta.ws.rs.ext.Providers;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.internal.util.collection.Ref;
import org.glassfish.jersey.message.internal.HeaderValueException;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ParamException;
import org.glassfish.jersey.server.internal.InternalServerProperties;
import org.glassfish.jersey.server.model.ResourceMethod;
import org.jspecify.annotations.Nullable;

/**
 * What Jersey knows of a request.
 *
 * @param writer the response writer of the container, and not Mishap's wrapper of it
 */
record JerseyHost(
    Installation installation, InjectionManager injection, ContainerRequest request, Object writer)
    implements Host {
  @Override
  public Providers providers() {
    return injection.getInstance(Providers.class);
  }

  @Override
  public @Nullable ServletExchange servlet() {
    return writer.getClass().getName().startsWith("org.glassfish.jersey.servlet.")
        ? Servlets.of(injection)
        : null;
  }

  @Override
  public @Nullable Object serverObject(String className) {
    return JerseyServers.find(className, injection, writer);
  }

  @Override
  public @Nullable String client() {
    ServletExchange servlet = servlet();
    try {
      return servlet != null ? servlet.client() : Connections.peer(this::serverObject);
    } catch (ReflectiveOperationException e) {
      installation.warnOnce("Mishap cannot log the client's address on this server.", e);
      return null;
    }
  }

  @Override
  public Map<String, List<String>> form() {
    return request.getProperty(InternalServerProperties.FORM_DECODED_PROPERTY) instanceof Form form
        ? form.asMap()
        : Map.of();
  }

  @Override
  public @Nullable String unconverted(Throwable exception) {
    return exception instanceof ParamException parameter ? parameter.getParameterName() : null;
  }

  @Override
  public @Nullable Method resourceMethod() {
    ResourceMethod matched = request.getUriInfo().getMatchedResourceMethod();
    return matched == null ? null : matched.getInvocable().getDefinitionMethod();
  }

  @Override
  public int statusOf(Throwable exception) {
    return exception instanceof HeaderValueException header
            && header.getContext() == HeaderValueException.Context.INBOUND
            && !ClientExceptions.isFromClient(exception)
        ? 400
        : 0;
  }

  /** In a class of its own, so that the Servlet API is loaded only in a container. */
  private static final class Servlets {
    private static final Type REQUEST = new GenericType<Ref<HttpServletRequest>>() {}.getType();
    private static final Type RESPONSE = new GenericType<Ref<HttpServletResponse>>() {}.getType();

    static @Nullable ServletExchange of(InjectionManager injection) {
      try {
        Ref<HttpServletRequest> request = injection.getInstance(REQUEST);
        Ref<HttpServletResponse> response = injection.getInstance(RESPONSE);
        return new ServletExchange(requireNonNull(request.get()), requireNonNull(response.get()));
      } catch (RuntimeException outOfScope) {
        return null;
      }
    }
  }
}
