package dev.mishap.spring.internal.openapi;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.validation.BindingResult;

/** Makes the exceptions that Spring MVC or WebFlux throws for a bad request, as it makes them. */
interface WebExceptions {
  /** A required value that a request can lack. */
  enum Source {
    QUERY,
    HEADER,
    COOKIE,
    PART
  }

  /** Boot 3 and 4 have their reactive contexts in different packages, so a bean tells instead. */
  static boolean isWebFlux(ApplicationContext context) {
    return context.containsBean("mishapReactiveFailures");
  }

  /**
   * Gives JSON to the application's own reader, and returns its failure, or null if it has none.
   */
  @Nullable Throwable unreadable(Class<?> type, String json, @Nullable MethodParameter parameter);

  Throwable missingBody(MethodParameter parameter);

  /** Returns null if the stack sets no limit to such a body. */
  @Nullable Throwable tooLarge(boolean multipart);

  Throwable unsupported(MediaType sent, List<MediaType> supported);

  Throwable notAcceptable(List<MediaType> offered);

  Throwable missing(Source source, String name, MethodParameter parameter);

  /** Takes the conditions of a mapping's {@code params}. */
  Throwable unsatisfied(List<String> conditions);

  Throwable mismatch(String name, MethodParameter parameter, Exception cause);

  Throwable invalid(MethodParameter parameter, BindingResult errors);
}
