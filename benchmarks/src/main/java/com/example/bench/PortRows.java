package com.example.bench;

import static com.example.bench.ClassPaths.APP;
import static com.example.bench.ClassPaths.CORE;
import static com.example.bench.ClassPaths.MVC;
import static com.example.bench.ClassPaths.STARTER;
import static com.example.bench.ClassPaths.WEBFLUX;

/** Ports whose server answers both with and without Mishap, at {@code /ok} and {@code /fail}. */
final class PortRows {
  private PortRows() {}

  static void mvc() throws Exception {
    spring("Spring MVC", MVC);
  }

  static void webFlux() throws Exception {
    spring("WebFlux", WEBFLUX);
  }

  static void jersey() throws Exception {
    String jars =
        "mishap-(web|jaxrs)|jetty|jersey|hk2|jakarta|javassist|aopalliance|osgi-resource-locator";
    try (Server server = new Server(ClassPaths.only(APP, CORE, jars), JerseyApp.class)) {
      success("Jersey", server, 12);
    }
  }

  static void httpServer() throws Exception {
    try (Server server =
        new Server(ClassPaths.only(APP, CORE, "mishap-httpserver"), HttpServerApp.class)) {
      success("the JDK's HttpServer", server, 4);
      storm("the JDK's HttpServer", server);
    }
  }

  static void vertx() throws Exception {
    try (Server server =
        new Server(ClassPaths.only(APP, CORE, "mishap-vertx|vertx|netty"), VertxApp.class)) {
      success("Vert.x", server, 4);
      storm("Vert.x", server);
    }
  }

  private static void spring(String name, String jars) throws Exception {
    try (Server server = new Server(ClassPaths.only(jars, STARTER), BootApp.WithBaseline.class)) {
      success(name, server, 16);
    }
  }

  private static void success(String name, Server server, int warmUpSeconds) throws Exception {
    // A success looks the same on both sides, so only a failure shows which has Mishap.
    server.route("/fail", 500, Route.INCIDENT).check();
    if (server.baseline("/fail", 500, "").check().contains(Route.INCIDENT)) {
      throw new IllegalStateException("Mishap answered for the baseline of " + name);
    }
    Route with = server.route("/ok", 200, Bodies.OK);
    Route without = server.baseline("/ok", 200, Bodies.OK);
    Route.warm(warmUpSeconds, with, without);
    new Comparison("Success on " + name + ", against no Mishap", "/s", "at least 0.98x", 4, 24)
        .run(with::load, without::load);
  }

  private static void storm(String name, Server server) throws Exception {
    Route with = server.route("/fail", 500, Route.INCIDENT);
    Route logging = server.baseline("/fail", 500, Bodies.FAILED);
    Route.warm(4, with, logging);
    new Comparison(
            "Storm of 500s on " + name + ", against a handler that logs every trace",
            "/s",
            "",
            2,
            8)
        .run(with::load, logging::load);
  }
}
