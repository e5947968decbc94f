package dev.mishap.web;

import dev.mishap.Mishap;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The error pages that the application has declared to its container. */
record ErrorPages(Map<String, String> locations, Quirks quirks) {
  private static final String WARNED = ErrorPages.class.getName();
  private static final String SPRING = "org.springframework.web.context.WebApplicationContext.ROOT";

  /** Returns the declarations, unless they cannot be seen. */
  static Optional<ErrorPages> of(ServletContext context, Quirks quirks) {
    try {
      // Spring Boot in a WAR keeps its pages in a filter of its own.
      return context.getFilterRegistration("errorPageFilter") != null
          ? Optional.empty()
          : Optional.of(new ErrorPages(quirks.errorPages(context), quirks));
    } catch (ReflectiveOperationException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** Warns once for each context whose pages would go unused. */
  static void warnIfUnused(ServletContext context, Mishap mishap) {
    if (mishap.usesContainerPages() || context.getAttribute(WARNED) != null) {
      return;
    }
    Map<String, String> declared =
        of(context, Quirks.of(context)).map(ErrorPages::locations).orElse(Map.of());
    // Spring Boot declares a default page in every application.
    Object spring = context.getAttribute(SPRING);
    boolean boot =
        spring != null && spring.getClass().getName().startsWith("org.springframework.boot.");
    TreeSet<String> unused = new TreeSet<>();
    declared.forEach(
        (key, location) -> {
          if (!boot || !key.isEmpty()) {
            unused.add(location);
          }
        });
    if (!unused.isEmpty()) {
      context.setAttribute(WARNED, true);
      LoggerFactory.getLogger(MishapFilter.class)
          .warn(
              "Mishap answers failures itself, so the declared error pages {} are not shown. To show"
                  + " them, set mishap.pages.container to statuses (404), classes (5xx) or html.",
              unused);
    }
  }

  /** Chooses as the specification does: by the exception's class, then by the status. */
  @Nullable ErrorView find(int status, @Nullable Throwable thrown, boolean bySetting) {
    String byType = thrown == null ? null : byType(thrown);
    String location =
        byType != null
            ? byType
            : locations.getOrDefault(Integer.toString(status), locations.get(""));
    // A framework's own page may print what it is given, so it gets no more than it used to.
    boolean described = bySetting || byType != null || quirks.describesFailureToEveryPage();
    return location == null
        ? null
        : new ErrorView(
            location, true, described, (in, out) -> quirks.dispatchError(location, in, out));
  }

  private @Nullable String byType(Throwable thrown) {
    for (Throwable link : Causes.of(thrown)) {
      for (Class<?> type = link.getClass(); type != null; type = type.getSuperclass()) {
        if (locations.containsKey(type.getName())) {
          return locations.get(type.getName());
        }
      }
      if (!(link instanceof ServletException) && !quirks.matchesEveryCause()) {
        break;
      }
    }
    return null;
  }
}
