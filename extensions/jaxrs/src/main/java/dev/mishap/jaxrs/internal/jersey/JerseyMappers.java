package dev.mishap.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import dev.mishap.jaxrs.internal.exchange.WebExceptions;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletionException;
import org.glassfish.jersey.server.spi.ResponseErrorMapper;
import org.glassfish.jersey.spi.ExtendedExceptionMapper;
import org.jspecify.annotations.Nullable;

/** Keeps Jersey from handing a failure to the container, after all others have had their turn. */
final class JerseyMappers {
  private JerseyMappers() {}

  /** Declines whatever another mapper would take, so priorities and order do not matter. */
  static final class Unmapped implements ExtendedExceptionMapper<Throwable> {
    private final JerseyPort port;

    Unmapped(JerseyPort port) {
      this.port = port;
    }

    @Override
    public boolean isMappable(Throwable exception) {
      JerseyRequest request = port.responding();
      return request != null && request.wants(exception);
    }

    /** An application can also find this mapper through Providers, and call it with anything. */
    @Override
    public Response toResponse(Throwable exception) {
      JerseyRequest request = port.responding();
      Response own = WebExceptions.answerIn(exception);
      if (own == null && request == null) {
        // No failure is being answered yet. This wrapper is looked through when it is.
        throw new CompletionException(exception);
      }
      return own != null ? own : requireNonNull(request).answer(exception);
    }
  }

  /** Takes what Jersey offers to no ExceptionMapper. */
  static final class Unmappable implements ResponseErrorMapper {
    private final JerseyPort port;

    Unmappable(JerseyPort port) {
      this.port = port;
    }

    @Override
    public @Nullable Response toResponse(Throwable thrown) {
      JerseyRequest request = port.responding();
      return request == null ? null : request.answerUnmappable(thrown);
    }
  }
}
