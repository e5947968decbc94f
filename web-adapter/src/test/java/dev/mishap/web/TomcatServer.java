package dev.mishap.web;

import dev.mishap.web.Container.Running;
import dev.mishap.web.Container.Site;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.catalina.Context;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;

/** Starts Tomcat. */
final class TomcatServer {
  private TomcatServer() {}

  static Running start(Site site, Consumer<ServletContext> setup) throws Exception {
    Tomcat tomcat = tomcat();
    tomcat.getConnector().setProperty("connectionTimeout", "" + site.idle().toMillis());
    tomcat.getConnector().setProperty("relaxedQueryChars", "|{}");
    Context context =
        tomcat.addContext(site.path(), site.files() == null ? null : site.files().toString());
    context.addServletContainerInitializer((classes, servlets) -> setup.accept(servlets), null);
    if (site.files() != null) {
      Tomcat.addServlet(context, "default", new DefaultServlet());
      context.addServletMappingDecoded("/", "default");
      Tomcat.addDefaultMimeTypeMappings(context);
    }
    site.pages()
        .forEach(
            (key, location) -> {
              ErrorPage page = new ErrorPage();
              page.setLocation(location);
              if (key instanceof Integer status) {
                page.setErrorCode(status);
              } else if (key instanceof Class<?> type) {
                page.setExceptionType(type.getName());
              }
              context.addErrorPage(page);
            });
    return run(tomcat);
  }

  static Running deploy(Path war) throws Exception {
    Tomcat tomcat = tomcat();
    tomcat.setAddDefaultWebXmlToWebapp(false);
    ((org.apache.catalina.core.StandardHost) tomcat.getHost()).setUnpackWARs(false);
    tomcat
        .addWebapp("/shop", war.toString())
        .setJarScanner(
            new org.apache.tomcat.util.scan.StandardJarScanner() {
              @Override
              public boolean isScanClassPath() {
                return false;
              }
            });
    return run(tomcat);
  }

  private static Tomcat tomcat() throws IOException {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(
        Files.createTempDirectory(Path.of("target").toAbsolutePath(), "tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    return tomcat;
  }

  private static Running run(Tomcat tomcat) throws Exception {
    tomcat.start();
    return new Running(
        tomcat.getConnector().getLocalPort(),
        () -> {
          tomcat.stop();
          tomcat.destroy();
        });
  }
}
