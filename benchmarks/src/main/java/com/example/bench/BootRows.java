package com.example.bench;

import static com.example.bench.ClassPaths.MVC;
import static com.example.bench.ClassPaths.STARTER;

import java.io.IOException;

/** Failures in Spring MVC: Mishap's starter against Boot alone and the error-handling starter. */
final class BootRows {
  private static final String PEER = "error-handling-spring-boot-starter";
  private static final String PEER_500 = "\"code\":\"ILLEGAL_STATE\"";

  private BootRows() {}

  static void run() throws Exception {
    try (Server mishap = new Server(ClassPaths.only(MVC, STARTER), BootApp.class)) {
      Route missing = mishap.route("/missing", 404, Route.INCIDENT);
      Route fail = mishap.route("/fail", 500, Route.INCIDENT);
      Route.warm(16, missing, fail);
      alone(missing, fail);
      peer(missing, fail);
      peerWithTraces(fail);
      Storm.on(fail).printLogged("Mishap");
    }
  }

  private static void alone(Route ourMissing, Route ourFail) throws Exception {
    try (Server server = new Server(ClassPaths.only(MVC), BootApp.class)) {
      Route missing = server.route("/missing", 404, "\"timestamp\"");
      Route fail = server.route("/fail", 500, "\"timestamp\"");
      Route handled = server.route("/handled", 404, "There is no order 7");
      Route.warm(12, missing, fail, handled);
      compare("404 from a controller, against Boot alone", "at least 1.0x", ourMissing, missing);
      compare("500 from a controller, against Boot alone", "at least 1.5x", ourFail, fail);
      new Comparison("That 404, against an `@ExceptionHandler` that logs nothing", "/s", "", 2, 6)
          .run(ourMissing::load, handled::load);
      Storm.on(fail).printLogged("Boot alone");
    }
  }

  private static void peer(Route ourMissing, Route ourFail) throws Exception {
    try (Server server = startPeer()) {
      Route missing = server.route("/missing", 404, "\"code\":\"RESPONSE_STATUS\"");
      Route fail = server.route("/fail", 500, PEER_500);
      Route.warm(16, missing, fail);
      compare("That 404, against the error-handling starter", "", ourMissing, missing);
      compare("That 500, against the error-handling starter", "", ourFail, fail);
      Storm.on(fail).printLogged("the error-handling starter");
    }
  }

  /** By default the peer logs only the message, which does not lead to the bug. */
  private static void peerWithTraces(Route ourFail) throws Exception {
    try (Server server = startPeer("--error.handling.exception-logging=WITH_STACKTRACE")) {
      Route fail = server.route("/fail", 500, PEER_500);
      Route.warm(26, fail);
      compare("That 500, against that starter with `WITH_STACKTRACE`", "", ourFail, fail);
      Storm.on(fail).printLogged("that starter and `WITH_STACKTRACE`");
    }
  }

  private static Server startPeer(String... args) throws IOException {
    return new Server(ClassPaths.only(MVC, PEER), BootApp.class, args);
  }

  private static void compare(String work, String target, Route ours, Route theirs)
      throws Exception {
    new Comparison(work, "/s", target, 5, 11).run(ours::load, theirs::load);
  }
}
