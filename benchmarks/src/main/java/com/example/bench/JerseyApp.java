package com.example.bench;

import dev.mishap.Mishap;
import dev.mishap.jaxrs.MishapFeature;
import dev.mishap.web.MishapFilter;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;

/** Jersey on two Jettys: one with Mishap's feature and its servlet filter, and one with neither. */
@Path("/")
@Produces("application/json")
@SuppressWarnings("DoNotCallSuggester") // Failing is what the resource is for.
public final class JerseyApp {
  public static void main(String[] args) throws Exception {
    Mishap mishap = Mishap.create();
    ServletContextHandler with = context(new ResourceConfig().register(new MishapFeature(mishap)));
    with.addServletContainerInitializer(
        (classes, servlets) -> new MishapFilter(mishap).register(servlets));
    start(with, "server.port");
    start(context(new ResourceConfig()), "baseline.port");
  }

  @GET
  @Path("ok")
  public String ok() {
    return Bodies.OK;
  }

  @GET
  @Path("fail")
  public String fail() {
    throw new IllegalStateException("Cannot load order 7");
  }

  private static ServletContextHandler context(ResourceConfig config) {
    ServletContextHandler context = new ServletContextHandler("/");
    context.addServlet(new ServletContainer(config.register(JerseyApp.class)), "/*");
    return context;
  }

  private static void start(ServletContextHandler context, String port) throws Exception {
    Server server =
        new Server(
            new InetSocketAddress(
                InetAddress.getLoopbackAddress(), Integer.parseInt(System.getProperty(port))));
    server.setHandler(context);
    server.start();
  }
}
