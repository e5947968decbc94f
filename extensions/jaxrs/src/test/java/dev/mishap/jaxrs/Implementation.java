package dev.mishap.jaxrs;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.Set;

/** Runs an application on whichever implementation is on the class path. */
interface Implementation {
  boolean IS_JERSEY =
      Implementation.class.getResource("/org/glassfish/jersey/server/ResourceConfig.class") != null;

  static Implementation present() {
    return IS_JERSEY ? new OnJersey() : new OnResteasy();
  }

  /** Starts a server that is no servlet container, and returns its port. */
  int start(Set<Class<?>> resources, List<Object> providers) throws Exception;

  /** Returns the application as a servlet for a context. */
  Servlet servlet(ServletContext context, Set<Class<?>> resources, List<Object> providers);
}
