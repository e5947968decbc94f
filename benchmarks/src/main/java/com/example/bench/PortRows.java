package com.example.bench;

/** Ports whose server answers both with and without Mishap, at {@code /ok} and {@code /fail}. */
final class PortRows {
  private PortRows() {}

  static void mvc() throws Exception {
    spring("Spring MVC", "servlet");
  }

  static void webFlux() throws Exception {
    spring("WebFlux", "reactive");
  }

  static void jersey() throws Exception {
    String jars =
        "mishap-(core|web|jaxrs)|jersey|hk2|jakarta|javassist|aopalliance|osgi-resource-locator";
    try (Server server = new Server(ClassPaths.plus(jars), JerseyApp.class)) {
      success("Jersey", server, 12);
    }
  }

  static void httpServer() throws Exception {
    try (Server server =
        new Server(ClassPaths.plus("mishap-(core|httpserver)"), HttpServerApp.class)) {
      success("the JDK's HttpServer", server, 4);
      storm("the JDK's HttpServer", server);
    }
  }

  static void vertx() throws Exception {
    try (Server server = new Server(ClassPaths.plus("mishap-(core|vertx)|vertx"), VertxApp.class)) {
      success("Vert.x", server, 4);
      storm("Vert.x", server);
    }
  }

  private static void spring(String name, String type) throws Exception {
    try (Server server =
        new Server(
            ClassPaths.plus(BootApp.STARTER),
            BootApp.WithBaseline.class,
            "--spring.main.web-application-type=" + type)) {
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
