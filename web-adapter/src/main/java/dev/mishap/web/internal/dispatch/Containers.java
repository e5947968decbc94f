package dev.mishap.web.internal.dispatch;

import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.vendor.jetty.Jetty;
import dev.mishap.web.internal.vendor.tomcat.Tomcat;
import dev.mishap.web.internal.vendor.undertow.Undertow;
import jakarta.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Recognizes the container. */
public final class Containers {
  private Containers() {}

  public static ServletContainer of(@Nullable ServletContext context) {
    String name = context == null ? "" : context.getClass().getName();
    if (context != null && name.startsWith(Tomcat.PACKAGE)) {
      return new Tomcat(context);
    }
    if (context != null && name.startsWith(Jetty.PACKAGE)) {
      return new Jetty(context);
    }
    return context != null && name.startsWith(Undertow.PACKAGE)
        ? new Undertow(context)
        : new ServletContainer();
  }
}
