package com.acme.contract;

import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.mishap.Mishap;
import dev.mishap.vertx.MishapVertx;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.jackson.DatabindCodec;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.io.IOException;

/** The shop on Vert.x Web. */
final class OnVertx {
  private OnVertx() {}

  static int start(Mishap mishap) {
    Vertx vertx = Vertx.vertx();
    Router router = Router.router(vertx);
    MishapVertx.install(mishap, vertx, router);
    router.get("/shop/:name").method(HttpMethod.HEAD).handler(OnVertx::reply);
    router
        .post("/upload")
        .handler(
            context -> {
              Shop.UPLOADS.release();
              context.next();
            });
    router.post("/upload").handler(BodyHandler.create(false)).handler(RoutingContext::end);
    DatabindCodec.mapper().registerModule(new JavaTimeModule());
    router.post("/orders").handler(BodyHandler.create(false)).handler(OnVertx::place);
    return vertx
        .createHttpServer()
        .requestHandler(router)
        .listen(0, "127.0.0.1")
        .await()
        .actualPort();
  }

  private static void place(RoutingContext context) {
    try {
      Orders.place(context.body().asPojo(Orders.Order.class));
      context.end();
    } catch (IOException e) {
      context.fail(e);
    }
  }

  private static void reply(RoutingContext context) {
    Shop.Reply reply = Shop.reply(context.pathParam("name"));
    context.response().setStatusCode(reply.status()).setChunked(reply.length() < 0);
    reply.headers().forEach(context.response()::putHeader);
    write(context, reply, reply.chunks());
  }

  private static void write(RoutingContext context, Shop.Reply reply, int chunks) {
    if (chunks > 0) {
      context
          .response()
          .write(Buffer.buffer(Shop.CHUNK))
          .onSuccess(
              written -> context.vertx().runOnContext(next -> write(context, reply, chunks - 1)))
          .onFailure(context::fail);
    } else if (reply.failure() != null) {
      throw reply.failure();
    } else {
      context.end();
    }
  }
}
