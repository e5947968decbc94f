package dev.mishap.jaxrs;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import java.net.URI;
import java.util.List;
import java.util.Set;
import org.glassfish.jersey.grizzly2.httpserver.GrizzlyHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.servlet.ServletContainer;

/** Jersey, on Grizzly or as a servlet. */
final class OnJersey implements Implementation {
  @Override
  public int start(Set<Class<?>> resources, List<Object> providers) {
    return GrizzlyHttpServerFactory.createHttpServer(
            URI.create("http://127.0.0.1:0/"), config(resources, providers))
        .getListener("grizzly")
        .getPort();
  }

  @Override
  public Servlet servlet(ServletContext context, Set<Class<?>> resources, List<Object> providers) {
    return new ServletContainer(config(resources, providers));
  }

  private static ResourceConfig config(Set<Class<?>> resources, List<Object> providers) {
    ResourceConfig config =
        new ResourceConfig(resources).property(ServerProperties.WADL_FEATURE_DISABLE, true);
    providers.forEach(config::register);
    return config;
  }
}
