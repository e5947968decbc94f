package dev.mishap.jaxrs;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells what a WebApplicationException stands for, and whose an exception mapper is. */
final class WebExceptions {
  private static final Pattern CLIENT =
      Pattern.compile(
          "(org\\.glassfish\\.jersey\\.(client|microprofile\\.restclient)"
              + "|org\\.jboss\\.resteasy\\.(client|microprofile\\.client|reactive\\.client)"
              + "|org\\.apache\\.cxf\\.(jaxrs|microprofile)\\.client)\\..*");

  /** What may stand between a client and the place where its exception is made. */
  private static final Pattern PLUMBING =
      Pattern.compile(
          "(jakarta\\.ws|jdk\\.internal|java\\.lang\\.reflect|org\\.glassfish\\.jersey(?!\\.server)"
              + "|org\\.jboss\\.resteasy\\.(plugins\\.providers|specimpl|core\\.interception))\\..*");

  /** Jersey's MVC mapper shows the template that the application chose with ErrorTemplate. */
  private static final Pattern BUILT_IN_MAPPER =
      Pattern.compile(
          "(org\\.glassfish\\.jersey(?!\\.server\\.mvc)|org\\.jboss\\.resteasy"
              + "|com\\.fasterxml\\.jackson|tools\\.jackson)\\..*");

  private static final Pattern NOT_THE_EXCEPTIONS =
      Pattern.compile("(?i)content-(type|length|encoding)|transfer-encoding|incident-id");

  private WebExceptions() {}

  /**
   * Returns the response that the application gave its exception, or null for any other failure.
   */
  static @Nullable Response responseOf(Throwable exception) {
    try {
      return exception instanceof WebApplicationException web && !isFromClient(exception)
          ? web.getResponse()
          : null;
    } catch (RuntimeException unreadable) {
      return null;
    }
  }

  /** Returns the response of an exception that is a whole answer, and so no failure, or null. */
  static @Nullable Response answerIn(Throwable exception) {
    Response response = responseOf(exception);
    return response != null && (response.getStatus() < 400 || hasEntity(response))
        ? response
        : null;
  }

  static boolean hasEntity(@Nullable Response response) {
    try {
      return response != null && response.getEntity() != null;
    } catch (IllegalStateException closed) {
      return false;
    }
  }

  static Map<String, List<Object>> headersOf(Throwable exception) {
    Map<String, List<Object>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Response response = responseOf(exception);
    if (response != null) {
      response
          .getHeaders()
          .forEach(
              (name, values) -> {
                if (!NOT_THE_EXCEPTIONS.matcher(name).matches()) {
                  headers.put(name, values);
                }
              });
    }
    return headers;
  }

  /**
   * Whether a call to another service threw it. The response does not tell: a client may replace it
   * with a blank one, and the application may pass the real one on in an exception of its own.
   */
  static boolean isFromClient(Throwable exception) {
    List<StackTraceElement> frames = Causes.frames(exception);
    if (frames.isEmpty() && exception instanceof WebApplicationException web) {
      return Stream.of(web, web.getResponse())
          .anyMatch(part -> part != null && CLIENT.matcher(part.getClass().getName()).matches());
    }
    return frames.stream()
        .map(StackTraceElement::getClassName)
        .takeWhile(name -> CLIENT.matcher(name).matches() || PLUMBING.matcher(name).matches())
        .anyMatch(name -> CLIENT.matcher(name).matches());
  }

  static boolean isApplications(ExceptionMapper<?> mapper) {
    return !BUILT_IN_MAPPER.matcher(mapper.getClass().getName()).matches();
  }
}
