package dev.mishap.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The application's own handling wins, whether it is set up before or after Mishap. */
class OwnHandlingTest extends VertxFixture {
  @BeforeEach
  void route() {
    router.get("/bug").handler(context -> raise(new IllegalStateException("the real cause")));
  }

  private void startWith(boolean before, Runnable own) {
    if (before) {
      own.run();
    }
    start();
    if (!before) {
      own.run();
    }
  }

  @Test
  void successIsAsWithoutMishap() {
    router.get("/fine").handler(context -> context.end("mounted at " + context.mountPoint()));
    router.get("/own").handler(context -> context.response().setStatusCode(503).end("ours"));
    router.get("/again").handler(context -> context.reroute("/fine"));
    listen(HttpVersion.HTTP_1_1);
    List<String> without =
        Stream.of("/fine", "/own", "/again").map(path -> get(path).toString()).toList();
    install();
    assertThat(Stream.of("/fine", "/own", "/again").map(path -> get(path).toString()))
        .isEqualTo(without);
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failureHandlerWinsThoughItIsLastAndTakesItsTime(boolean before) {
    startWith(
        before,
        () ->
            router
                .route()
                .last()
                .failureHandler(context -> vertx.setTimer(1, id -> context.end("ours"))));
    assertThat(get("/bug").body()).isEqualTo("ours");
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void errorHandlersWin(boolean before) {
    router.get("/gone").handler(context -> context.fail(404));
    startWith(
        before,
        () -> {
          router.errorHandler(500, context -> context.end(context.failure().getMessage()));
          router.errorHandler(404, context -> context.reroute("/index"));
          router.get("/index").handler(context -> context.end("index"));
        });
    assertThat(get("/bug").body()).isEqualTo("the real cause");
    assertThat(get("/nowhere").body()).isEqualTo("index");
    assertThat(get("/gone").body()).isEqualTo("index");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void laterUncaughtErrorHandlerWins() {
    startWith(false, () -> router.uncaughtErrorHandler(context -> context.end("ours")));
    assertThat(get("/bug").body() + get("/nowhere").body()).isEqualTo("oursours");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void subRoutersHandlersWin() {
    Router sub = Router.router(vertx);
    sub.get("/a").handler(context -> context.fail(403)).failureHandler(context -> context.end("a"));
    sub.get("/b").handler(context -> context.fail(409));
    sub.errorHandler(409, context -> context.end("b"));
    startWith(false, () -> router.route("/sub/*").subRouter(sub));
    assertThat(get("/sub/a").body() + get("/sub/b").body()).isEqualTo("ab");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void handlersThatOnlyWatchRunOnceAndMishapAnswers() {
    List<String> calls = new CopyOnWriteArrayList<>();
    startWith(
        true,
        () -> {
          router
              .route()
              .failureHandler(
                  context -> {
                    calls.add("failure handler");
                    context.next();
                  });
          router.errorHandler(500, context -> calls.add("errorHandler"));
        });
    assertThat(get("/bug").headers().get("Incident-Id")).isNotNull();
    assertThat(calls).containsExactly("failure handler", "errorHandler");
    assertThat(entry()).contains("the real cause");
  }

  @Test
  void failureHandlerThatThrowsIsNamedBesideTheFailure() {
    startWith(
        true, () -> router.route().failureHandler(context -> raise(new ArithmeticException())));
    assertThat(get("/bug").status()).isEqualTo(500);
    assertThat(entry()).contains("A failure handler threw");
    assertThat(log.text()).contains("the real cause");
  }

  @Test
  void callbackOfAFailureHandlerThatThrowsIsAnswered() {
    startWith(
        true,
        () ->
            router
                .route()
                .failureHandler(context -> vertx.setTimer(1, id -> raise(new OrderMissing()))));
    assertThat(get("/bug").status()).isEqualTo(404);
    assertThat(entry()).contains("OrderMissing");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void exceptionHandlerWins(boolean before) {
    CompletableFuture<Throwable> seen = new CompletableFuture<>();
    startWith(before, () -> vertx.exceptionHandler(seen::complete));
    vertx.setTimer(1, id -> raise(new OrderMissing()));
    assertThat(seen.join()).isInstanceOf(OrderMissing.class);
    assertThat(log.events()).isEmpty();
  }
}
