package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.jaxrs.internal.vendor.client.ClientExceptions;
import dev.mishap.port.CauseChain;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a WebApplicationException stands for, and whose an exception mapper is. */
public final class WebExceptions {
  /** Jersey's MVC mapper shows the template that the application chose with ErrorTemplate. */
  private static final Pattern BUILT_IN_MAPPER =
      Pattern.compile(
          "(org\\.glassfish\\.jersey(?!\\.server\\.mvc)|org\\.jboss\\.resteasy"
              + "|com\\.fasterxml\\.jackson|tools\\.jackson)\\..*");

  /** By name, because at most one implementation is on the class path. */
  private static final Set<String> WRAPPERS =
      Set.of(
          "org.glassfish.hk2.api.MultiException",
          "org.glassfish.jersey.server.internal.process.MappableException",
          "org.jboss.resteasy.spi.ApplicationException",
          "org.jboss.resteasy.spi.UnhandledException");

  private WebExceptions() {}

  /** Looks through the exceptions that only carry another, those of the implementations too. */
  public static Throwable unwrap(Throwable thrown) {
    return CauseChain.of(thrown).unwrap(link -> WRAPPERS.contains(link.getClass().getName()));
  }

  /** Returns the response that the application gave its exception, or else null. */
  static @Nullable Response responseOf(Throwable exception) {
    try {
      return exception instanceof WebApplicationException web
              && !ClientExceptions.isFromClient(exception)
          ? web.getResponse()
          : null;
    } catch (RuntimeException unreadable) {
      return null;
    }
  }

  /** Returns the response of an exception that is a whole answer, and so no failure, or null. */
  public static @Nullable Response answerIn(Throwable exception) {
    Response response = responseOf(exception);
    return response != null && (response.getStatus() < 400 || hasEntity(response))
        ? response
        : null;
  }

  public static boolean hasEntity(@Nullable Response response) {
    try {
      return response != null && response.getEntity() != null;
    } catch (IllegalStateException closed) {
      return false;
    }
  }

  /** Whether the application wrote this mapper, and not its implementation or Jackson. */
  public static boolean isApplications(ExceptionMapper<?> mapper) {
    return !BUILT_IN_MAPPER.matcher(mapper.getClass().getName()).matches();
  }
}
