package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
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
 */
public final class MishapFeature implements Feature {
  /** The lowest that Jersey takes for a priority. */
  static final int OUTERMOST = 1;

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
    String implementation = context.getClass().getName();
    if (implementation.startsWith("org.glassfish.jersey.")) {
      JerseyPort.register(mishap, context);
    } else if (implementation.startsWith("org.jboss.resteasy.util.")
        && ResteasyFields.areAccessible()) {
      ResteasyPort.register(mishap, context);
    } else {
      StandardPort.register(mishap, context);
    }
    context.register(new BodyReading(), OUTERMOST);
    if (mishap.debug()) {
      context.register(new DebugPages(), OUTERMOST + 1);
    }
    return true;
  }
}
