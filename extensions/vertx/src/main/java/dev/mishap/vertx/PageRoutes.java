package dev.mishap.vertx;

import dev.mishap.Channel;
import dev.mishap.Pages;
import dev.mishap.port.HttpChannel;
import io.vertx.ext.auth.User;
import io.vertx.ext.auth.authorization.RoleBasedAuthorization;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.util.Map;
import java.util.Objects;

/** Serves the inbox's pages before the application's routes, or after its authentication. */
record PageRoutes(Pages pages) {
  void addTo(Router router) {
    String path = pages.path() + "/*";
    router
        .route(path)
        .order(Integer.MIN_VALUE + 1)
        .handler(BodyHandler.create(false).setBodyLimit(Pages.LARGEST_BODY))
        .handler(this::serveUnlessWaiting);
    router.route(path).last().handler(this::serve);
  }

  private void serveUnlessWaiting(RoutingContext context) {
    if (pages.waitsForUser(channel(context))) {
      context.next();
    } else {
      serve(context);
    }
  }

  private void serve(RoutingContext context) {
    User user = context.user();
    Pages.Visit visit =
        new Pages.Visit(
            channel(context),
            user == null ? null : user.subject(),
            role -> user != null && RoleBasedAuthorization.create(role).match(user),
            Map.of(),
            Objects.toString(context.body().asString("UTF-8"), ""));
    context
        .vertx()
        .executeBlocking(() -> pages.answer(visit), false)
        .onFailure(context::fail)
        .onSuccess(
            answer -> {
              answer.headers().forEach(context.response()::putHeader);
              context.response().setStatusCode(answer.status()).end(answer.body());
            });
  }

  private static Channel channel(RoutingContext context) {
    return HttpChannel.of(new RequestReader(context)).build();
  }
}
