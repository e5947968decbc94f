package com.example.bench;

/** The servlet filter on Jetty. */
final class JettyRows {
  private JettyRows() {}

  static void run() throws Exception {
    try (Server server = new Server(ClassPaths.OWN, JettyApp.class)) {
      Route ok = server.route("/mishap/ok", 200, Bodies.OK);
      Route bare = server.route("/bare/ok", 200, Bodies.OK);
      Route fail = server.route("/mishap/fail", 500, Route.INCIDENT);
      Route constant = server.route("/constant/fail", 500, Bodies.FAILED);
      Route line = server.route("/line/fail", 500, Bodies.FAILED);
      Route trace = server.route("/logging/fail", 500, Bodies.FAILED);
      Route deep = server.route("/mishap/deep", 500, Route.INCIDENT);
      Route deepTrace = server.route("/logging/deep", 500, Bodies.FAILED);
      Route.warm(4, ok, bare, fail, constant, line, trace);
      new Comparison("Success on Jetty, against no filter", "/s", "at least 0.98x", 4, 24)
          .run(ok::load, bare::load);
      new Comparison(
              "Storm of 500s on Jetty, against a silent constant body",
              "/s",
              "at least 0.60x",
              4,
              10)
          .run(fail::load, constant::load);
      new Comparison("The same, against a filter that logs one line", "/s", "", 1, 6)
          .run(fail::load, line::load);
      new Comparison(
              "The same, against a filter that logs every trace", "/s", "at least 1.0x", 2, 14)
          .run(fail::load, trace::load);
      new Comparison("The same with 100 frames", "/s", "at least 1.3x", 3, 12)
          .run(deep::load, deepTrace::load);
    }
  }
}
