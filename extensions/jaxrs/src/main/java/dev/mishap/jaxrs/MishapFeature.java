package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.jaxrs.internal.exchange.Installation;
import dev.mishap.jaxrs.internal.jersey.JerseyPort;
import dev.mishap.jaxrs.internal.standard.BodyInterceptor;
import dev.mishap.jaxrs.internal.standard.DebugPageFilter;
import dev.mishap.jaxrs.internal.standard.StandardPort;
import dev.mishap.jaxrs.internal.vendor.client.ClientExceptions;
import dev.mishap.jaxrs.internal.vendor.resteasy.ResteasyPort;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;

/**
 * Answers the failures of a Jakarta REST application, with or without a servlet container.
 *
 * <pre>{@code
 * resourceConfig.register(new MishapFeature(mishap));
 * }</pre>
 *
 * <p>The application's own exception mappers win, and a response that it built itself is left
 * alone. Registered on a client, the feature does nothing. Thread-safe.
 *
 * <p>The standard API shows an {@code ExceptionMapper} only some failures, so the feature also uses
 * what each implementation offers. On Jersey it listens to request events, sets {@code
 * jersey.config.server.exception.processResponseErrors}, and filters three loggers that would log a
 * failure again. On RESTEasy it intercepts the look-up of mappers and the calls of filters by
 * reflection, which the module path may refuse.
 *
 * <p>An application's mapper for {@code Throwable} does not get the exceptions for which Jersey,
 * RESTEasy, Jackson's provider or Bean Validation has a mapper, with or without the feature.
 */
public final class MishapFeature implements Feature {
  private final Mishap mishap;

  /**
   * Creates a feature to register as an instance, or to return among an application's singletons.
   *
   * @param mishap decides each answer; not null
   */
  public MishapFeature(Mishap mishap) {
    this.mishap = requireNonNull(mishap, "mishap");
  }

  @Override
  public boolean configure(FeatureContext context) {
    if (context.getConfiguration().getRuntimeType() == RuntimeType.CLIENT) {
      return false;
    }
    Installation installation = new Installation(mishap);
    String implementation = context.getClass().getName();
    if (implementation.startsWith("org.glassfish.jersey.")) {
      JerseyPort.register(installation, context);
    } else if (implementation.startsWith("org.jboss.resteasy.util.")) {
      try {
        ResteasyPort.register(installation, context);
      } catch (ReflectiveOperationException | LinkageError e) {
        StandardPort.register(installation, context, e.toString());
      }
    } else {
      StandardPort.register(installation, context, "it does not know " + implementation);
    }
    context.register(new BodyInterceptor(), Installation.OUTERMOST);
    if (mishap.debug()) {
      context.register(new DebugPageFilter(), Installation.OUTERMOST + 1);
    }
    for (String client : ClientExceptions.unknownClients()) {
      installation.warnOnce(
          "Mishap may pass on another service's status, if a call to that service throws.",
          "it does not know the client " + client);
    }
    return true;
  }
}
