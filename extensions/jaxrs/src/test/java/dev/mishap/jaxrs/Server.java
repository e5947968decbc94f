package dev.mishap.jaxrs;

import io.undertow.Undertow;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletContainerInitializer;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.ServerConnector;

/** The servers. Each application is started once on each, and ends with the test JVM. */
enum Server {
  /** Grizzly for Jersey, and Netty for RESTEasy. */
  STANDALONE,
  JETTY,
  TOMCAT,
  UNDERTOW;

  private static final Map<List<Object>, Site> STARTED = new HashMap<>();

  /** One without a servlet container, and one with. */
  static List<Server> both() {
    return List.of(STANDALONE, JETTY);
  }

  /** It commits with the first byte, takes no blocking interceptor, and never fails a write. */
  boolean isNetty() {
    return this == STANDALONE && !Implementation.IS_JERSEY;
  }

  Site running(App app) {
    synchronized (STARTED) {
      return STARTED.computeIfAbsent(List.of(this, app), key -> start(app));
    }
  }

  private Site start(App app) {
    ServletContainerInitializer setup = (classes, context) -> app.deploy(context);
    try {
      return new Site(
          switch (this) {
            case STANDALONE -> Implementation.present().start(App.resources(), app.providers());
            case JETTY -> jetty(setup);
            case TOMCAT -> tomcat(setup);
            case UNDERTOW -> undertow(setup);
          });
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static int jetty(ServletContainerInitializer setup) throws Exception {
    var server =
        new org.eclipse.jetty.server.Server(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    ServletContextHandler context = new ServletContextHandler("/");
    ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
    pages.addErrorPage(451, "/page");
    context.setErrorHandler(pages);
    context.addServletContainerInitializer(setup);
    server.setHandler(context);
    server.start();
    return ((ServerConnector) server.getConnectors()[0]).getLocalPort();
  }

  private static int tomcat(ServletContainerInitializer setup) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(
        Files.createTempDirectory(new File("target").getAbsoluteFile().toPath(), "tomcat")
            .toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.addContext("", null).addServletContainerInitializer(setup, null);
    tomcat.start();
    return tomcat.getConnector().getLocalPort();
  }

  private static int undertow(ServletContainerInitializer setup) throws Exception {
    DeploymentManager deployment =
        Servlets.newContainer()
            .addDeployment(
                Servlets.deployment()
                    .setClassLoader(Server.class.getClassLoader())
                    .setDeploymentName("test")
                    .setContextPath("")
                    .addServletContainerInitializer(
                        new ServletContainerInitializerInfo(
                            setup.getClass(), new ImmediateInstanceFactory<>(setup), null)));
    deployment.deploy();
    Undertow server =
        Undertow.builder().addHttpListener(0, "127.0.0.1").setHandler(deployment.start()).build();
    server.start();
    return ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
  }
}
