package dev.mishap.web.internal.dispatch;

import dev.mishap.web.MdcCaptureFilter;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;

/** Puts the filters where they see every failure. */
public final class FilterMappings {
  private FilterMappings() {}

  public static void register(ServletContext context, MishapFilter filter) {
    FilterRegistration.Dynamic outer = context.addFilter("mishap", filter);
    if (outer == null) {
      throw new IllegalStateException(
          "This context already has a filter named mishap; register one only");
    }
    outer.setAsyncSupported(true);
    outer.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
    FilterRegistration.Dynamic inner = context.addFilter("mishap-mdc", new MdcCaptureFilter());
    if (inner != null) {
      inner.setAsyncSupported(true);
    }
    Containers.of(context).initAtStartUp(context, "mishap");
  }

  /**
   * Adds what a plain mapping lacks, and returns whether the container allowed it. The API cannot
   * tell which dispatcher types are mapped already, and being mapped twice does no harm.
   */
  public static boolean complete(FilterConfig config) {
    try {
      ServletContext context = config.getServletContext();
      FilterRegistration own = context.getFilterRegistration(config.getFilterName());
      String[] patterns =
          own == null
              ? new String[0]
              : own.getUrlPatternMappings().stream().distinct().toArray(String[]::new);
      if (own == null || patterns.length == 0) {
        return false;
      }
      if (own instanceof FilterRegistration.Dynamic dynamic) {
        dynamic.setAsyncSupported(true);
      }
      own.addMappingForUrlPatterns(
          EnumSet.complementOf(EnumSet.of(DispatcherType.REQUEST)), false, patterns);
      addDefaultServlet(context);
      for (FilterRegistration other : context.getFilterRegistrations().values()) {
        // Undertow never calls init on a filter that has no mapping.
        if (MdcCaptureFilter.class.getName().equals(other.getClassName())) {
          mapLast(other);
        }
      }
      String[] servlets = context.getServletRegistrations().keySet().toArray(String[]::new);
      if (List.of(patterns).contains("/*") && servlets.length > 0) {
        // No pattern matches a dispatch to a servlet by its name.
        own.addMappingForServletNames(
            EnumSet.of(DispatcherType.FORWARD, DispatcherType.INCLUDE), false, servlets);
      }
      return true;
    } catch (IllegalStateException | UnsupportedOperationException refused) {
      config
          .getServletContext()
          .log(
              "MishapFilter could not extend its own mapping. Map it for every dispatcher type, with async support.");
      return false;
    }
  }

  /**
   * Whether the context has an {@link MdcCaptureFilter}, which follows the application's filters.
   */
  public static boolean hasLastFilter(ServletContext context) {
    try {
      return context.getFilterRegistrations().values().stream()
          .anyMatch(filter -> MdcCaptureFilter.class.getName().equals(filter.getClassName()));
    } catch (UnsupportedOperationException refused) {
      return false;
    }
  }

  public static void mapLast(FilterConfig config) {
    try {
      FilterRegistration own =
          config.getServletContext().getFilterRegistration(config.getFilterName());
      if (own != null) {
        mapLast(own);
      }
    } catch (IllegalStateException | UnsupportedOperationException refused) {
      config
          .getServletContext()
          .log("MdcCaptureFilter could not map itself. Map it to /*, after every other filter.");
    }
  }

  private static void mapLast(FilterRegistration filter) {
    if (filter.getUrlPatternMappings().isEmpty() && filter.getServletNameMappings().isEmpty()) {
      filter.addMappingForUrlPatterns(
          EnumSet.of(DispatcherType.REQUEST, DispatcherType.ASYNC), true, "/*");
    }
  }

  /** Tomcat runs no filter for a path that no servlet is mapped to. */
  private static void addDefaultServlet(ServletContext context) {
    for (ServletRegistration servlet : context.getServletRegistrations().values()) {
      if (servlet.getMappings().contains("/") || servlet.getMappings().contains("/*")) {
        return;
      }
    }
    try {
      ServletRegistration.Dynamic added = context.addServlet("mishap-not-found", new NotFound());
      if (added != null) {
        added.setAsyncSupported(true);
        added.addMapping("/");
      }
    } catch (IllegalStateException started) {
      // Undertow has started by now, and has a default servlet of its own.
    }
  }

  private static final class NotFound extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.sendError(404);
    }
  }
}
