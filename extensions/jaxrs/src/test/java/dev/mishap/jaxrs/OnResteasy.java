package dev.mishap.jaxrs;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.ext.WriterInterceptor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jboss.resteasy.core.ResteasyDeploymentImpl;
import org.jboss.resteasy.core.providerfactory.ResteasyProviderFactoryImpl;
import org.jboss.resteasy.plugins.server.netty.NettyJaxrsServer;
import org.jboss.resteasy.plugins.server.servlet.HttpServlet30Dispatcher;
import org.jboss.resteasy.spi.ResteasyDeployment;

/** RESTEasy, on Netty or as a servlet. */
@SuppressWarnings("removal") // It has no newer server that is not a servlet container.
final class OnResteasy implements Implementation {
  @Override
  public int start(Set<Class<?>> resources, List<Object> providers) {
    // RESTEasy refuses blocking interceptors on Netty's threads.
    providers.removeIf(WriterInterceptor.class::isInstance);
    NettyJaxrsServer server = new NettyJaxrsServer();
    server
        .setDeployment(deployment(resources, providers))
        .setHostname("127.0.0.1")
        .setPort(0)
        .setRootResourcePath("");
    server.setIoWorkerCount(2);
    return server.start().getPort();
  }

  @Override
  public Servlet servlet(ServletContext context, Set<Class<?>> resources, List<Object> providers) {
    ResteasyDeployment deployment = deployment(resources, providers);
    deployment.start();
    context.setAttribute(ResteasyDeployment.class.getName(), deployment);
    // Cast at run time, so that this class loads without the Servlet API.
    return Servlet.class.cast(new HttpServlet30Dispatcher());
  }

  private static ResteasyDeployment deployment(Set<Class<?>> resources, List<Object> providers) {
    ResteasyDeployment deployment = new ResteasyDeploymentImpl();
    deployment.setProviderFactory(new ResteasyProviderFactoryImpl());
    deployment.setApplication(
        new Application() {
          @Override
          public Set<Class<?>> getClasses() {
            return resources;
          }

          @Override
          @SuppressWarnings("deprecation") // It is the only standard way to register an instance.
          public Set<Object> getSingletons() {
            return new LinkedHashSet<>(providers);
          }
        });
    return deployment;
  }
}
