package dev.mishap.vertx;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.HEAD;
import static io.vertx.core.http.HttpMethod.POST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import ch.qos.logback.classic.Level;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.StreamResetException;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BasicAuthHandler;
import io.vertx.ext.web.handler.BodyHandler;
import io.vertx.ext.web.handler.HttpException;
import io.vertx.ext.web.handler.TimeoutHandler;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of the ways in which a request fails in Vert.x Web. */
class AnswersTest extends VertxFixture {
  private void assertAnswered(Answer answer, int status) {
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.body()).contains("\"status\":" + status).doesNotContain("internal detail");
    assertThat(entry()).contains(answer.headers().get("Incident-Id"), "-> " + status);
  }

  @ParameterizedTest
  @CsvSource({
    "/throw, 404",
    "/fail, 404",
    "/status, 403",
    "/both, 410",
    "/http, 409",
    "/blocking, 404",
    "/timer, 404",
    "/future, 404",
    "/respond, 404",
    "/foreign, 404",
    "/timeout, 503",
    "/sub/throw, 404",
    "/sub/status, 403",
    "/sub/nowhere, 404",
    "/late, 404",
    "/nowhere, 404"
  })
  void failureIsAnsweredAndLoggedOnce(String path, int status) {
    router.get("/throw").handler(context -> raise(new OrderMissing()));
    router.get("/fail").handler(context -> context.fail(new OrderMissing()));
    router.get("/status").handler(context -> context.fail(403));
    router.get("/both").handler(context -> context.fail(410, new OrderMissing()));
    router.get("/http").handler(context -> raise(new HttpException(409, "internal detail")));
    router.get("/blocking").blockingHandler(context -> raise(new OrderMissing()));
    router.get("/timer").handler(context -> vertx.setTimer(1, id -> raise(new OrderMissing())));
    router
        .get("/future")
        .handler(
            context -> vertx.executeBlocking(() -> 7).onSuccess(id -> raise(new OrderMissing())));
    router.get("/respond").respond(context -> Future.failedFuture(new OrderMissing()));
    router
        .get("/foreign")
        .handler(context -> new Thread(() -> context.fail(new OrderMissing())).start());
    router.get("/timeout").handler(TimeoutHandler.create(1)).handler(context -> {});
    Router sub = Router.router(vertx);
    sub.get("/throw").handler(context -> raise(new OrderMissing()));
    sub.get("/status").handler(context -> context.fail(403));
    router.route("/sub/*").subRouter(sub);
    start();
    router.get("/late").handler(context -> raise(new OrderMissing()));
    assertAnswered(get(path), status);
  }

  @ParameterizedTest
  @CsvSource({
    "/orders/7, 'GET,PUT'",
    "/a.b/, POST",
    "/files/x/y, GET",
    "/v12, PATCH",
    "/t/acme/bills/3, PUT"
  })
  void wrongMethodGets405WithTheAllowThatVertxWouldSend(String path, String allowed) {
    router.get("/orders/:id").handler(RoutingContext::end);
    router.put("/orders/:id").handler(RoutingContext::end);
    router.post("/orders").handler(RoutingContext::end);
    router.post("/a.b/").handler(RoutingContext::end);
    router.get("/files/*").handler(RoutingContext::end);
    router.patchWithRegex("/v\\d+").handler(RoutingContext::end);
    Router sub = Router.router(vertx);
    sub.put("/bills/:id").handler(RoutingContext::end);
    router.route("/t/:tenant/*").subRouter(sub);
    listen(HttpVersion.HTTP_1_1);
    String vertxs = send(DELETE, path, "").await().headers().get("Allow");
    install();
    Answer answer = send(DELETE, path, "").await();
    assertAnswered(answer, 405);
    assertThat(answer.headers().get("Allow")).isEqualTo(allowed);
    assertThat(vertxs.split(",", -1)).containsExactlyInAnyOrder(allowed.split(",", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "text/csv, */*, a, 415",
    "text/plain, image/png, a, 406",
    "text/plain, */*, too large, 413"
  })
  void refusedInputIsAnswered(String type, String accept, String body, int status) {
    router.post().handler(BodyHandler.create(false).setBodyLimit(4));
    router.post("/").consumes("text/plain").produces("text/plain").handler(RoutingContext::end);
    start();
    assertAnswered(send(POST, "/", body, "Content-Type", type, "Accept", accept).await(), status);
    assertThat(log.only().getLevel()).isEqualTo(Level.INFO);
  }

  @Test
  void secretOfAFormIsMaskedWhereAnExceptionQuotesIt() {
    router.post().handler(BodyHandler.create(false));
    router
        .post()
        .handler(
            context ->
                raise(
                    new IllegalStateException(
                        "Not " + context.request().getFormAttribute("password"))));
    start();
    send(POST, "/", "password=opensesame", "Content-Type", "application/x-www-form-urlencoded")
        .await();
    assertThat(entry()).contains("Not ").doesNotContain("opensesame");
  }

  @Test
  void challengeIsKeptAndEachRefusalIsLogged() {
    router
        .route()
        .handler(BasicAuthHandler.create(credentials -> Future.failedFuture("no"), "shop"));
    start();
    Answer answer = get("/");
    assertAnswered(answer, 401);
    assertThat(answer.headers().get("WWW-Authenticate")).isEqualTo("Basic realm=\"shop\"");
    // Vert.x throws one constant for all of them.
    assertThat(get("/").headers().get("Incident-Id"))
        .isNotEqualTo(answer.headers().get("Incident-Id"));
    assertThat(entries(2)).hasSize(2);
  }

  @Test
  void applicationsAllowAndCookiesAreKeptAndItsStatusMessageIsNot() {
    router
        .route()
        .handler(
            context -> {
              context
                  .response()
                  .setStatusMessage("Created")
                  .putHeader("Allow", "PUT")
                  .addCookie(Cookie.cookie("basket", "3"));
              context.addHeadersEndHandler(end -> context.response().putHeader("X-Time", "1"));
              raise(new HttpException(405));
            });
    start();
    Answer answer = get("/");
    assertAnswered(answer, 405);
    assertThat(answer.reason()).isEqualTo("Method Not Allowed");
    assertThat(answer.headers().get("Allow")).isEqualTo("PUT");
    assertThat(answer.headers().get("Set-Cookie")).isEqualTo("basket=3");
    assertThat(answer.headers().get("X-Time")).isEqualTo("1");
  }

  @Test
  void ruleWinsOverVertxsHttpException() {
    builder.on(HttpException.class, rule -> rule.redirect("/login"));
    router.route().handler(context -> raise(new HttpException(401)));
    start();
    assertThat(get("/", "Accept", "text/html").headers().get("Location")).isEqualTo("/login");
  }

  @Test
  void forwardIsPassedOverForMishapsOwnPage() {
    builder.set("mishap.pages.forward", "/errors");
    start();
    assertThat(get("/nowhere", "Accept", "text/html").body()).contains("<html", "Not Found");
  }

  @Test
  void statusBelow400IsNoFailure() {
    router
        .route()
        .handler(
            context -> {
              context.response().putHeader("Location", "/there");
              context.fail(302);
            });
    start();
    Answer answer = get("/");
    assertThat(answer.status()).isEqualTo(302);
    assertThat(answer.headers().get("Location")).isEqualTo("/there");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void malformedPathKeepsVertxs400AndIsLogged() {
    router.get("/orders/:id").handler(RoutingContext::end);
    start();
    assertThat(get("/orders/%zz").status()).isEqualTo(400);
    assertThat(entry()).contains("-> 400");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/_mishap", "/dev/errors"})
  void historyIsServedAtItsPath(String path) {
    builder.debug(true).set("mishap.history.path", path);
    router.routeWithRegex("/[^d].*").handler(context -> raise(new IllegalStateException()));
    start();
    String id = get("/bug").headers().get("Incident-Id");
    assertThat(get(path).body()).contains(path + "/" + id);
  }

  @Test
  void debugModeTellsAnUnmatchedPathFromTheApplicationsOwn404() {
    builder.debug(true);
    router.get("/own").handler(context -> context.fail(404));
    router.get("/passed-on").handler(RoutingContext::next);
    start();
    assertThat(get("/passed-on").body()).contains("Nothing is mapped to GET /passed-on.");
    assertThat(get("/own").body()).contains("404").doesNotContain("Nothing is mapped");
  }

  @Test
  void curlCommandHasTheFormsFieldsAndNamesItsUploads(@TempDir Path uploads) {
    builder.debug(true);
    router.post().handler(BodyHandler.create(uploads.toString()));
    router.post().handler(context -> context.fail(500));
    start();
    String part = "--b\r\nContent-Disposition: form-data; name=";
    String body =
        part + "item\r\n\r\nkettle\r\n" + part + "photo; filename=a.png\r\n\r\nx\r\n--b--\r\n";
    String type = "multipart/form-data; boundary=b";
    assertThat(
            send(HttpMethod.POST, "/", body, "Content-Type", type, "Accept", "text/html")
                .await()
                .body())
        .contains("# Uploads are not kept: photo.", "--form-string &#39;item=kettle&#39;");
  }

  @Test
  void strayNextAfterFailChangesNothing() {
    router
        .route()
        .handler(
            context -> {
              context.fail(403);
              context.next();
            });
    start();
    assertAnswered(get("/"), 403);
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP_1_1", "HTTP_2"})
  void writeAfterFailNeverReachesTheCaller(HttpVersion version) {
    router
        .route()
        .handler(
            context -> {
              context.fail(403);
              context.end("for administrators");
            });
    install();
    listen(version);
    assertThatException().isThrownBy(() -> get("/"));
    assertThat(entries(2)).hasSize(2);
    assertThat(log.text()).contains("-> 403", "cannot be written");
  }

  @Test
  void http2AnswersAndResetsOnlyTheStream() {
    Promise<RoutingContext> waiting = Promise.promise();
    router.get("/slow").handler(waiting::complete);
    router
        .get("/half")
        .handler(
            context -> {
              context.response().write("half");
              context.fail(new IllegalStateException());
            });
    install();
    listen(HttpVersion.HTTP_2);
    Future<Answer> slow = send(GET, "/slow", "");
    RoutingContext other = waiting.future().await();
    assertThatException()
        .isThrownBy(() -> get("/half"))
        .isInstanceOfSatisfying(
            StreamResetException.class, reset -> assertThat(reset.getCode()).isEqualTo(2));
    assertThat(entry()).contains("already committed");
    other.end("still here");
    assertThat(slow.await().body()).isEqualTo("still here");
    log.clear();
    assertAnswered(get("/nowhere"), 404);
    assertThat(send(HEAD, "/nowhere", "").await().body()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP_1_1", "HTTP_2"})
  void uploadThatBreaksOffIsTheClientsFault(HttpVersion version) {
    CompletableFuture<Void> reading = new CompletableFuture<>();
    router
        .post()
        .handler(
            context -> {
              context.next();
              reading.complete(null);
            });
    router.post().handler(BodyHandler.create(false)).handler(RoutingContext::end);
    install();
    listen(version);
    HttpClientRequest request = open(POST, "/").await();
    request.setChunked(true).write("abc");
    reading.join();
    request.reset();
    assertThat(entry()).contains("-> 400");
    assertThat(log.only().getLevel()).isEqualTo(Level.DEBUG);
  }

  @ParameterizedTest
  @CsvSource({"HTTP_1_1, 10", "HTTP_1_1, 200000", "HTTP_2, 10", "HTTP_2, 200000"})
  void clientThatLeavesADownloadIsAtFault(HttpVersion version, int chunk) {
    router.get().handler(context -> writeForEver(context, "x".repeat(chunk)));
    install();
    listen(version);
    open(GET, "/").compose(request -> request.send().onSuccess(head -> request.reset())).await();
    assertThat(entries(1).get(0).getLevel()).as(log.text()).isEqualTo(Level.DEBUG);
  }

  private void writeForEver(RoutingContext context, String chunk) {
    context
        .response()
        .write(chunk)
        .onFailure(context::fail)
        .onSuccess(sent -> vertx.runOnContext(next -> writeForEver(context, chunk)));
  }

  @Test
  void failureWhileTheClientIsSlowIsStillABug() {
    router
        .get()
        .handler(
            context -> {
              while (!context.response().writeQueueFull()) {
                context.response().write("x".repeat(100_000));
              }
              context.fail(new IOException("Disk failed"));
            });
    start();
    assertThatException().isThrownBy(() -> get("/"));
    assertThat(entries(1).get(0).getLevel()).isEqualTo(Level.ERROR);
  }

  @Test
  void brokenConnectionToAnotherServiceIsABug() {
    router
        .get()
        .handler(
            context -> {
              context.response().write("half");
              context.fail(new IOException("Broken pipe"));
              context.response().end();
            });
    start();
    assertThatException().isThrownBy(() -> get("/"));
    assertThat(entries(1).get(0).getLevel()).isEqualTo(Level.ERROR);
  }

  @Test
  void failureAfterAWholeAnswerIsOnlyLogged() {
    router
        .get()
        .handler(context -> context.end("whole").onSuccess(sent -> raise(new OrderMissing())));
    start();
    assertThat(get("/").body()).isEqualTo("whole");
    assertThat(entry()).contains("OrderMissing", "already committed");
  }
}
