package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Providers;
import org.jspecify.annotations.Nullable;

/** Answers with the standard API alone, on an implementation whose ways are not known. */
final class StandardPort {
  private StandardPort() {}

  static void register(Mishap mishap, FeatureContext context) {
    context.register(new Beginning(mishap), MishapFeature.OUTERMOST);
    context.register(new Mapper(), Integer.MAX_VALUE);
    context.register(new Answering(mishap), Integer.MAX_VALUE);
  }

  /** A mapper cannot see the request, so it leaves the failure for the first response filter. */
  private record Unanswered(Throwable thrown) {}

  @PreMatching
  static final class Beginning implements ContainerRequestFilter {
    private final Mishap mishap;
    @Context @Nullable Providers providers;

    Beginning(Mishap mishap) {
      this.mishap = mishap;
    }

    @Override
    public void filter(ContainerRequestContext request) {
      Exchange.begin(mishap, request, () -> requireNonNull(providers));
    }
  }

  @Priority(Integer.MAX_VALUE)
  static final class Mapper implements ExceptionMapper<Throwable> {
    @Override
    public Response toResponse(Throwable thrown) {
      Response own = WebExceptions.answerIn(Causes.unwrap(thrown));
      return own != null
          ? own
          : Response.serverError()
              .entity(new Unanswered(thrown))
              .type(MediaType.TEXT_PLAIN_TYPE)
              .build();
    }
  }

  static final class Answering implements ContainerResponseFilter {
    private final Mishap mishap;
    @Context @Nullable Providers providers;

    Answering(Mishap mishap) {
      this.mishap = mishap;
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      if (response.hasEntity() && response.getEntity() instanceof Unanswered failure) {
        Exchange exchange =
            request.getProperty(Exchange.PROPERTY) instanceof Exchange begun
                ? begun
                : Exchange.begin(mishap, request, () -> requireNonNull(providers));
        exchange.answer(failure.thrown()).replace(response);
      }
    }
  }
}
