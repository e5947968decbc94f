package dev.mishap.vertx;

import static io.vertx.core.http.HttpMethod.GET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import ch.qos.logback.classic.Level;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.json.Json;
import io.vertx.ext.web.handler.BasicAuthHandler;
import io.vertx.ext.web.handler.BodyHandler;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.ConnectException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures that look alike, of which only some are the server's or the request's. */
class BlameTest extends VertxFixture {
  private void leaveAfterTheHead(HttpVersion version, Level... levels) {
    install();
    listen(version);
    open(GET, "/")
        .compose(request -> request.send().onSuccess(head -> request.connection().close()))
        .await();
    assertThat(entries(1).get(0).getLevel()).as(log.text()).isIn((Object[]) levels);
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP_1_1", "HTTP_2"})
  void clientThatLeavesAFileIsAtFault(HttpVersion version, @TempDir Path folder)
      throws IOException {
    String name = folder.resolve("large").toString();
    try (RandomAccessFile file = new RandomAccessFile(name, "rw")) {
      file.setLength(500_000_000);
    }
    router.get().handler(context -> context.response().sendFile(name).onFailure(context::fail));
    leaveAfterTheHead(version, Level.DEBUG, Level.INFO);
  }

  @Test
  void brokenJsonIsTheClientsFaultOnlyIfItIsTheBody() {
    router.route().handler(BodyHandler.create(false));
    router.post("/body").handler(context -> context.body().asJsonObject());
    router.post("/text").handler(context -> Json.decodeValue(context.body().asString()));
    router.post("/other").handler(context -> Buffer.buffer("{\"b\":}").toJsonObject());
    start();
    for (String path : List.of("/body", "/text")) {
      Answer answer = send(HttpMethod.POST, path, "{\"a\":}").await();
      assertThat(answer.status()).as(path).isEqualTo(400);
      assertThat(answer.body()).contains("is malformed at line 1");
    }
    assertThat(send(HttpMethod.POST, "/other", "{\"a\":}").await().status()).isEqualTo(500);
  }

  @Test
  void clientThatLeavesAnEventStreamIsAtFault() {
    router
        .get()
        .handler(
            context -> {
              var events = context.response().setChunked(true);
              vertx.setPeriodic(
                  20,
                  id ->
                      events
                          .write("data: 1\n\n")
                          .onFailure(
                              thrown -> {
                                vertx.cancelTimer(id);
                                context.fail(thrown);
                              }));
            });
    leaveAfterTheHead(HttpVersion.HTTP_1_1, Level.DEBUG);
  }

  @Test
  void plainRequestToAWebSocketIsABadRequest() {
    router.get().handler(context -> context.request().toWebSocket().onFailure(context::fail));
    start();
    assertThat(get("/").status()).isEqualTo(400);
    assertThat(entry()).startsWith("Incident").contains("-> 400");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void refusalsCauseIsLoggedAndAnOutageIsAnError(boolean outage) {
    Throwable cause = outage ? new ConnectException("store down") : new Exception("wrong password");
    router.get().handler(BasicAuthHandler.create(credentials -> Future.failedFuture(cause)));
    start();
    assertThat(get("/", "Authorization", "Basic YTpi").status()).isEqualTo(401);
    assertThat(log.only().getLevel()).isEqualTo(outage ? Level.ERROR : Level.INFO);
    assertThat(log.text()).contains(cause.getMessage());
  }

  @Test
  void backgroundWorkThatThrowsLeavesItsRequestAlone() {
    router
        .get()
        .handler(
            context ->
                vertx.setTimer(
                    1,
                    id -> {
                      vertx.setTimer(1, next -> context.end("fine"));
                      raise(new ArithmeticException());
                    }));
    start();
    assertThat(get("/").body()).isEqualTo("fine");
    assertThat(entry()).contains("ArithmeticException");
  }

  @Test
  void streamThatStallsAfterItsCallbackThrewIsAborted() {
    router
        .get()
        .handler(
            context ->
                context
                    .response()
                    .setChunked(true)
                    .write("half")
                    .onSuccess(sent -> raise(new ArithmeticException())));
    start();
    assertThatException().isThrownBy(() -> get("/"));
    assertThat(entry()).contains("ArithmeticException");
  }
}
