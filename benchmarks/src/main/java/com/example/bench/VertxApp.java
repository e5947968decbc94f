package com.example.bench;

import dev.mishap.Mishap;
import dev.mishap.vertx.MishapVertx;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Two routers on one event loop: one with Mishap, and one that logs every trace itself. */
final class VertxApp {
  private static final Logger LOG = LoggerFactory.getLogger(VertxApp.class);

  private VertxApp() {}

  public static void main(String[] args) {
    Vertx vertx = Vertx.vertx();
    Router with = router(vertx);
    MishapVertx.install(Mishap.create(), vertx, with);
    listen(vertx, with, "server.port");
    listen(vertx, router(vertx).errorHandler(500, VertxApp::logTrace), "baseline.port");
  }

  private static Router router(Vertx vertx) {
    Router router = Router.router(vertx);
    router.get("/ok").handler(call -> send(call, 200, "application/json", Bodies.OK));
    router
        .get("/fail")
        .handler(
            call -> {
              throw new IllegalStateException("Cannot load order 7");
            });
    return router;
  }

  private static void listen(Vertx vertx, Router router, String port) {
    vertx
        .createHttpServer()
        .requestHandler(router)
        .listen(Integer.parseInt(System.getProperty(port)), "127.0.0.1")
        .await();
  }

  private static void logTrace(RoutingContext call) {
    LOG.error("{} {} failed", call.request().method(), call.request().path(), call.failure());
    send(call, 500, "application/problem+json", Bodies.FAILED);
  }

  private static void send(RoutingContext call, int status, String type, String body) {
    call.response().setStatusCode(status).putHeader("Content-Type", type).end(body);
  }
}
