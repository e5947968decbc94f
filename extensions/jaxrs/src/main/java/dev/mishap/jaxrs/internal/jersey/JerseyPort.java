package dev.mishap.jaxrs.internal.jersey;

import dev.mishap.jaxrs.internal.exchange.Installation;
import dev.mishap.jaxrs.internal.vendor.client.ClientExceptions;
import dev.mishap.jaxrs.internal.vendor.jersey.JerseyLogFilter;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.FeatureContext;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.monitoring.ApplicationEvent;
import org.glassfish.jersey.server.monitoring.ApplicationEventListener;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.jspecify.annotations.Nullable;

/**
 * Follows each of Jersey's requests by its events, as a mapper would miss much: the application's
 * own mappers, an exception with an entity, and an Error in a filter.
 */
public final class JerseyPort implements ApplicationEventListener {
  private static final String FORWARD_ON_404 = "jersey.config.servlet.filter.forwardOn404";

  private final Installation installation;
  private final InjectionManager injection;
  private final Configuration configuration;
  private final boolean hasOwnErrorMappers;

  /** The request whose response this thread is making. Jersey does not give it to a mapper. */
  @SuppressWarnings("ThreadLocalUsage") // There is one port for each application.
  private final ThreadLocal<@Nullable JerseyRequest> responding = new ThreadLocal<>();

  private final JerseyLogFilter logs = new JerseyLogFilter(this::covers);

  private JerseyPort(Installation installation, FeatureContext context) {
    this.installation = installation;
    this.injection = InjectionManagerProvider.getInjectionManager(context);
    this.configuration = context.getConfiguration();
    this.hasOwnErrorMappers = isSet(ServerProperties.PROCESSING_RESPONSE_ERRORS_ENABLED);
  }

  public static void register(Installation installation, FeatureContext context) {
    JerseyPort port = new JerseyPort(installation, context);
    context.register(port);
    context.register(new JerseyMappers.Unmapped(port));
    context.register(new JerseyMappers.Unmappable(port));
    context.register(new JerseyWriterInterceptor(port), Installation.OUTERMOST);
    context.property(ServerProperties.PROCESSING_RESPONSE_ERRORS_ENABLED, true);
  }

  @Override
  public void onEvent(ApplicationEvent event) {
    if (event.getType() == ApplicationEvent.Type.INITIALIZATION_APP_FINISHED) {
      try {
        logs.install();
      } catch (ClassNotFoundException | LinkageError e) {
        installation.warnOnce(
            "Jersey may log a failure again, unmasked, and Mishap will not see that a mapper threw.",
            e);
      }
    } else if (event.getType() == ApplicationEvent.Type.DESTROY_FINISHED) {
      logs.uninstall();
      installation.mishap().flush();
    }
  }

  @Override
  public RequestEventListener onRequest(RequestEvent start) {
    return new JerseyRequest(installation, this, start.getContainerRequest());
  }

  @Nullable JerseyRequest responding() {
    return responding.get();
  }

  void setResponding(@Nullable JerseyRequest request) {
    responding.set(request);
  }

  InjectionManager injection() {
    return injection;
  }

  /** Whether the application has switched on Jersey's ResponseErrorMappers itself. */
  boolean hasOwnErrorMappers() {
    return hasOwnErrorMappers;
  }

  /** Whether Jersey runs as a servlet filter that leaves a 404 to the rest of the chain. */
  boolean passesOn(Throwable exception) {
    return exception instanceof NotFoundException
        && !ClientExceptions.isFromClient(exception)
        && isSet(FORWARD_ON_404);
  }

  private boolean covers(@Nullable Throwable logged) {
    JerseyRequest request = responding();
    return request != null && request.covers(logged);
  }

  private boolean isSet(String property) {
    return Boolean.parseBoolean(String.valueOf(configuration.getProperty(property)));
  }
}
