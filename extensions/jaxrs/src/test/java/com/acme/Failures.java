package com.acme;

import dev.mishap.exception.HttpException;
import jakarta.validation.ValidationException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.NewCookie;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletionException;

/** The exceptions that the test application throws, by name. */
public final class Failures {
  public static final String INTERNAL = "table orders is locked";

  private Failures() {}

  /** Has a rule. */
  public static final class OrderNotFound extends RuntimeException {
    public OrderNotFound() {
      super("No such order");
    }
  }

  /** Has a rule that redirects. */
  public static final class SignedOut extends RuntimeException {}

  /** Has a rule that forwards. */
  public static final class Closed extends RuntimeException {}

  /** Has a mapper in some applications, which answers with this status. */
  public static final class Mapped extends RuntimeException {
    public final int status;

    public Mapped(int status) {
      super(INTERNAL);
      this.status = status;
    }
  }

  /** How Jetty and Tomcat refuse a body that is over their limit. */
  public static final class Refused extends RuntimeException {
    public int getCode() {
      return 413;
    }
  }

  public static Throwable named(String name) {
    return switch (name) {
      case "bug" -> new IllegalStateException(INTERNAL);
      case "checked" -> new IOException(INTERNAL);
      case "error" -> new AssertionError(INTERNAL);
      case "refused" -> new Refused();
      case "stalled" -> new SocketTimeoutException(INTERNAL);
      case "ruled" -> new OrderNotFound();
      case "wrapped" -> new CompletionException(new OrderNotFound());
      case "redirected" -> new SignedOut();
      case "forwarded" -> new Closed();
      case "busy" -> HttpException.tooManyRequests("Slow down", Duration.ofSeconds(30));
      case "validator" -> new ValidationException(INTERNAL);
      case "web" ->
          new WebApplicationException(
              INTERNAL,
              Response.status(401)
                  .header("WWW-Authenticate", "Bearer")
                  .header("WWW-Authenticate", "Basic realm=\"shop\"")
                  .header("Set-Cookie", "a=1")
                  .cookie(new NewCookie.Builder("b").value("2").build())
                  .header("Cache-Control", "max-age=5")
                  .build());
      case "entity" ->
          new WebApplicationException(
              Response.status(409).entity("mine").type("text/plain").build());
      case "entity5xx" ->
          new WebApplicationException(
              Response.status(502).entity("mine").type("text/plain").build());
      case "moved" ->
          new WebApplicationException(
              Response.status(302).header("Location", "http://127.0.0.1/new").build());
      case "wrappedMapped" -> new CompletionException(new Mapped(418));
      default -> new Mapped(Integer.parseInt(name));
    };
  }

  /** Throws any throwable from any method. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> RuntimeException raise(String name) throws T {
    throw (T) named(name);
  }
}
