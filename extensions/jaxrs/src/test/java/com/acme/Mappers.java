package com.acme;

import jakarta.annotation.Priority;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;

/** The application's own exception mappers. */
public final class Mappers {
  private Mappers() {}

  /** Answers with the exception's status, or misbehaves as its number says. */
  public static final class Narrow implements ExceptionMapper<Failures.Mapped> {
    @Override
    public Response toResponse(Failures.Mapped exception) {
      return switch (exception.status) {
        case 0 -> null;
        case 1 -> throw new UnsupportedOperationException("the mapper broke");
        case 2 -> throw exception;
        case 504 -> Response.status(504).build();
        default -> Response.status(exception.status).entity("narrow").type("text/plain").build();
      };
    }
  }

  /** Takes everything, with the worst priority that there is. */
  @Priority(Integer.MAX_VALUE)
  public static final class Wide implements ExceptionMapper<Throwable> {
    @Override
    public Response toResponse(Throwable exception) {
      return Response.status(422)
          .entity("wide " + exception.getClass().getSimpleName())
          .type("text/plain")
          .build();
    }
  }
}
