package com.acme.contract;

import dev.mishap.Mishap;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.catalina.startup.Tomcat;

/** The shop as a servlet on Tomcat. */
final class OnServlet extends HttpServlet {
  static int start(Mishap mishap) throws Exception {
    return tomcat(
        (classes, context) -> {
          new MishapFilter(mishap).register(context);
          context.addServlet("shop", new OnServlet()).addMapping("/shop/*", "/upload", "/orders");
        });
  }

  static int tomcat(ServletContainerInitializer setup) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(
        Files.createTempDirectory(Path.of("target").toAbsolutePath(), "tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.addContext("", null).addServletContainerInitializer(setup, null);
    tomcat.start();
    return tomcat.getConnector().getLocalPort();
  }

  static void reply(String name, HttpServletResponse response) throws IOException {
    Shop.Reply reply = Shop.reply(name);
    response.setStatus(reply.status());
    reply.headers().forEach(response::setHeader);
    try (OutputStream body = response.getOutputStream()) {
      reply.writeTo(body);
    }
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    reply(request.getPathInfo().substring(1), response);
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (request.getServletPath().equals("/orders")) {
      Orders.place(Orders.JSON.readValue(request.getInputStream(), Orders.Order.class));
      return;
    }
    Shop.UPLOADS.release();
    request.getInputStream().readAllBytes();
  }
}
