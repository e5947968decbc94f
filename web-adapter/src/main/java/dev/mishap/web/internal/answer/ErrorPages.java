package dev.mishap.web.internal.answer;

import dev.mishap.Mishap;
import dev.mishap.port.CauseChain;
import dev.mishap.web.MishapFilter;
import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.container.Trait;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The error pages that the application has declared to its container. */
public record ErrorPages(Map<String, String> locations, ServletContainer container) {
  private static final String WARNED = ErrorPages.class.getName();
  private static final String SPRING = "org.springframework.web.context.WebApplicationContext.ROOT";

  /** Returns the declarations, or null if they cannot be seen. */
  static @Nullable ErrorPages of(ServletContext context, ServletContainer container) {
    try {
      // Spring Boot in a WAR keeps its pages in a filter of its own.
      Map<String, String> locations =
          context.getFilterRegistration("errorPageFilter") == null
              ? container.errorPages(context)
              : null;
      return locations == null ? null : new ErrorPages(locations, container);
    } catch (UnsupportedOperationException restricted) {
      return null;
    }
  }

  /** Warns once for each context whose pages would go unused. */
  public static void warnIfUnused(
      ServletContext context, ServletContainer container, Mishap mishap) {
    if (mishap.usesContainerPages() || context.getAttribute(WARNED) != null) {
      return;
    }
    ErrorPages pages = of(context, container);
    Map<String, String> declared = pages == null ? Map.of() : pages.locations();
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
    // A framework's own page may print what it is given, so it gets no more than the container
    // gives it.
    boolean described =
        bySetting || byType != null || !container.has(Trait.STATUS_PAGES_GET_NO_CAUSE);
    return location == null
        ? null
        : new ErrorView(
            location, true, described, (in, out) -> container.dispatchError(location, in, out));
  }

  private @Nullable String byType(Throwable thrown) {
    for (Throwable link : CauseChain.of(thrown)) {
      for (Class<?> type = link.getClass(); type != null; type = type.getSuperclass()) {
        if (locations.containsKey(type.getName())) {
          return locations.get(type.getName());
        }
      }
      if (!(link instanceof ServletException) && !container.has(Trait.PAGES_MATCH_EVERY_CAUSE)) {
        break;
      }
    }
    return null;
  }
}
