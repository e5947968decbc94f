package dev.mishap.web;

import dev.mishap.web.Container.Running;
import dev.mishap.web.Container.Site;
import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.handlers.resource.PathResourceManager;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.xnio.Options;

/** Starts Undertow. */
final class UndertowServer {
  private UndertowServer() {}

  static Running start(Site site, Consumer<ServletContext> setup) throws Exception {
    ServletContainerInitializer initializer = (classes, servlets) -> setup.accept(servlets);
    DeploymentInfo info =
        Servlets.deployment()
            .setClassLoader(Container.class.getClassLoader())
            .setDeploymentName("test")
            .setContextPath(site.path())
            .addServletContainerInitializer(
                new ServletContainerInitializerInfo(
                    initializer.getClass(), new ImmediateInstanceFactory<>(initializer), null));
    if (site.files() != null) {
      info.setResourceManager(new PathResourceManager(site.files()));
    }
    site.pages()
        .forEach(
            (key, location) ->
                info.addErrorPage(
                    key instanceof Integer status
                        ? Servlets.errorPage(location, status)
                        : key instanceof Class<?> type
                            ? Servlets.errorPage(location, type.asSubclass(Throwable.class))
                            : Servlets.errorPage(location)));
    DeploymentManager deployment = Servlets.newContainer().addDeployment(info);
    deployment.deploy();
    Undertow server =
        Undertow.builder()
            .addHttpListener(0, "127.0.0.1")
            .setSocketOption(Options.READ_TIMEOUT, (int) site.idle().toMillis())
            .setServerOption(UndertowOptions.ALLOW_UNESCAPED_CHARACTERS_IN_URL, true)
            .setHandler(
                Handlers.path()
                    .addPrefixPath("/" + site.path().replace("/", ""), deployment.start()))
            .build();
    server.start();
    return new Running(
        ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort(),
        () -> {
          server.stop();
          deployment.stop();
          deployment.undeploy();
        });
  }
}
