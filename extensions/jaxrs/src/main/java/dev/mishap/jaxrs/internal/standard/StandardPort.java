package dev.mishap.jaxrs.internal.standard;

import static java.util.Objects.requireNonNull;

import dev.mishap.jaxrs.internal.exchange.Exchange;
import dev.mishap.jaxrs.internal.exchange.Installation;
import dev.mishap.jaxrs.internal.exchange.WebExceptions;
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
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers with the standard API alone, on an implementation whose ways are not known. */
public final class StandardPort {
  private StandardPort() {}

  /** Registers the providers, and warns of what they cannot do, with this reason. */
  public static void register(Installation installation, FeatureContext context, String reason) {
    installation.warnOnce(
        "Mishap answers only the failures that reach an ExceptionMapper<Throwable>. It cannot abort"
            + " a transfer, or log what other mappers answer.",
        reason);
    context.register(
        new Filter(installation),
        Map.<Class<?>, Integer>of(
            ContainerRequestFilter.class, Installation.OUTERMOST,
            ContainerResponseFilter.class, Integer.MAX_VALUE));
    context.register(new Mapper(), Integer.MAX_VALUE);
  }

  /** A mapper cannot see the request, so it leaves the failure for the first response filter. */
  private record Unanswered(Throwable thrown) {}

  @Priority(Integer.MAX_VALUE)
  static final class Mapper implements ExceptionMapper<Throwable> {
    @Override
    public Response toResponse(Throwable thrown) {
      Response own = WebExceptions.answerIn(WebExceptions.unwrap(thrown));
      return own != null
          ? own
          : Response.serverError()
              .entity(new Unanswered(thrown))
              .type(MediaType.TEXT_PLAIN_TYPE)
              .build();
    }
  }

  @PreMatching
  static final class Filter implements ContainerRequestFilter, ContainerResponseFilter {
    private final Installation installation;
    @Context @Nullable Providers providers;

    Filter(Installation installation) {
      this.installation = installation;
    }

    @Override
    public void filter(ContainerRequestContext request) {
      begin(request);
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
      if (response.hasEntity() && response.getEntity() instanceof Unanswered failure) {
        Exchange exchange =
            request.getProperty(Exchange.PROPERTY) instanceof Exchange begun
                ? begun
                : begin(request);
        exchange.answer(failure.thrown()).replace(response);
      }
    }

    private Exchange begin(ContainerRequestContext request) {
      return new Exchange(installation, request, () -> requireNonNull(providers));
    }
  }
}
