package dev.mishap.vertx;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.PoolOptions;
import io.vertx.ext.web.Router;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A Vert.x with one event loop and one worker, so that whatever holds up either shows at once. */
@Timeout(120)
abstract class VertxFixture {
  static final class OrderMissing extends RuntimeException {}

  record Answer(int status, String reason, MultiMap headers, String body) {}

  @RegisterExtension final LogCapture log = new LogCapture();
  final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setWorkerPoolSize(1));
  final Router router = Router.router(vertx);
  final Mishap.Builder builder =
      Mishap.builder().on(OrderMissing.class, rule -> rule.status(404).code("ORDER.MISSING"));
  private final Vertx clientSide = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private HttpClient client;

  @AfterEach
  void close() {
    clientSide.close().await();
    vertx.close().await();
  }

  void install() {
    MishapVertx.install(builder.build(), vertx, router);
  }

  /** Installs Mishap, and starts the server. */
  void start() {
    install();
    listen(HttpVersion.HTTP_1_1);
  }

  void listen(HttpVersion version) {
    int port =
        vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1").await().actualPort();
    client =
        clientSide.createHttpClient(
            new HttpClientOptions()
                .setDefaultHost("127.0.0.1")
                .setDefaultPort(port)
                .setProtocolVersion(version)
                .setHttp2ClearTextUpgrade(false),
            new PoolOptions().setHttp1MaxSize(20));
  }

  Future<HttpClientRequest> open(HttpMethod method, String path) {
    return client.request(method, path);
  }

  Future<Answer> send(HttpMethod method, String path, String body, String... headers) {
    return open(method, path)
        .compose(
            request -> {
              for (int i = 0; i < headers.length; i += 2) {
                request.putHeader(headers[i], headers[i + 1]);
              }
              Future<Answer> answer =
                  request
                      .response()
                      .compose(
                          head ->
                              head.body()
                                  .map(
                                      bytes ->
                                          new Answer(
                                              head.statusCode(),
                                              head.statusMessage(),
                                              head.headers(),
                                              bytes.toString())));
              request.end(body);
              return answer;
            });
  }

  Answer get(String path, String... headers) {
    return send(HttpMethod.GET, path, "", headers).await();
  }

  List<ILoggingEvent> entries(int count) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(30, SECONDS)
        .until(() -> log.events().size() >= count);
    return log.events();
  }

  String entry() {
    entries(1);
    return log.only().getFormattedMessage();
  }

  @SuppressWarnings("DoNotCallSuggester") // It lets a lambda of one expression throw.
  static void raise(RuntimeException thrown) {
    throw thrown;
  }
}
