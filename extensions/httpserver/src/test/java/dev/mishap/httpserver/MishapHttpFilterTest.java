package dev.mishap.httpserver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsServer;
import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.LogCapture;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** What is particular to the JDK's server. The contract test has what all ports share. */
@Timeout(120)
class MishapHttpFilterTest {
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  private static final byte[] HALF = "half".getBytes(UTF_8);
  private static final String CLERK =
      "Basic " + Base64.getEncoder().encodeToString("clerk:test".getBytes(UTF_8));

  @RegisterExtension final LogCapture log = new LogCapture();
  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final Mishap mishap =
      Mishap.builder()
          .on(ArithmeticException.class, rule -> rule.status(409).forward("/errors"))
          .build();
  private HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(LOOPBACK, 0);
    server.setExecutor(pool);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
    pool.shutdownNow();
  }

  static Stream<Named<HttpHandler>> successes() {
    return Stream.of(
        Named.of("fixed length", exchange -> reply(exchange, 200, HALF.length)),
        Named.of("chunked", exchange -> reply(exchange, 200, 0)),
        Named.of("own error", exchange -> reply(exchange, 503, 0)),
        Named.of("no content", exchange -> exchange.sendResponseHeaders(204, -1)),
        Named.of("empty", exchange -> exchange.sendResponseHeaders(200, -1)),
        Named.of("dropped on purpose", HttpExchange::close),
        Named.of(
            "closed twice, and written to",
            exchange -> {
              try (exchange) {
                reply(exchange, 200, 0);
                assertThatIOException().isThrownBy(() -> exchange.getResponseBody().write(1));
              }
            }),
        Named.of(
            "answered by another thread",
            exchange ->
                new Thread(
                        () -> {
                          try (exchange) {
                            reply(exchange, 200, 0);
                          } catch (IOException e) {
                            throw new AssertionError(e);
                          }
                        })
                    .start()));
  }

  @ParameterizedTest
  @MethodSource("successes")
  void requestsOnOneConnectionGetTheSameBytesAsWithoutTheFilter(HttpHandler handler)
      throws Exception {
    server.createContext("/plain", handler);
    serve(handler);
    assertThat(twoRequests("/")).isEqualTo(twoRequests("/plain"));
    assertThat(log.events()).isEmpty();
  }

  @Test
  void answerKeepsTheConnection() throws Exception {
    serve(
        exchange -> {
          throw HttpException.conflict("Shipped");
        });
    assertThat(twoRequests("/").split("HTTP/1.1 409", -1)).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "0, none, false", "0, stream, false", "0, exchange, false", "0, exchange, true",
    "8, none, false", "8, stream, false", "8, exchange, false", "8, exchange, true"
  })
  void halfABodyIsAbortedWhateverClosesIt(int length, String closed, boolean authenticated) {
    HttpContext context =
        serve(
            exchange -> {
              exchange.sendResponseHeaders(200, length);
              try {
                exchange.getResponseBody().write(HALF);
                throw new IllegalStateException("the real cause");
              } finally {
                if (closed.equals("stream")) {
                  exchange.getResponseBody().close();
                } else if (closed.equals("exchange")) {
                  exchange.close();
                }
              }
            });
    if (authenticated) {
      authenticate(context);
    }
    assertThatIOException().isThrownBy(() -> post("/"));
    assertThat(entry().getFormattedMessage()).contains("the real cause", "already committed");
  }

  @Test
  void earlierFilterThatSwallowsTheAbortAndClosesCannotCompleteTheBody() {
    Filter swallowing =
        filter(
            (exchange, chain) -> {
              try (exchange) {
                chain.doFilter(exchange);
              } catch (IOException e) {
                assertThat(e).hasMessageContaining("Transfer aborted; see incident ");
              }
            });
    serve(
            exchange -> {
              reply(exchange, 200, 0);
              throw new IllegalStateException();
            })
        .getFilters()
        .add(0, swallowing);
    assertThatIOException().isThrownBy(() -> post("/"));
    assertThat(entry().getLevel()).isEqualTo(Level.ERROR);
  }

  @ParameterizedTest
  @CsvSource({"200, 4", "503, 0"})
  void wholeAnswerStandsThoughTheHandlerThenThrows(int status, int length) throws Exception {
    serve(
        exchange -> {
          reply(exchange, status, length);
          throw new IllegalStateException("afterwards");
        });
    HttpResponse<String> answer = post("/");
    assertThat(answer.statusCode()).isEqualTo(status);
    assertThat(answer.body()).isEqualTo("half");
    assertThat(entry().getFormattedMessage()).contains("afterwards");
  }

  @Test
  void bodyOfItsDeclaredLengthEndsBeforeTheHandlerDoes() throws Exception {
    CompletableFuture<String> received = new CompletableFuture<>();
    serve(
        exchange -> {
          reply(exchange, 200, HALF.length);
          received.join();
        });
    received.complete(twoRequests("/"));
    assertThat(received.get().split("half", -1)).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8})
  void bodyOfTheWrongLengthIsABugAndNotTheClientsFault(int length) {
    serve(exchange -> reply(exchange, 200, length));
    assertThatIOException().isThrownBy(() -> post("/"));
    assertThat(entry().getLevel()).isEqualTo(Level.ERROR);
  }

  @Test
  void answerBypassesTheStreamOfALaterFilter() throws Exception {
    Filter encoding =
        filter(
            (exchange, chain) -> {
              exchange.getResponseHeaders().set("Content-Encoding", "flipped");
              exchange.setStreams(
                  null,
                  new FilterOutputStream(exchange.getResponseBody()) {
                    @Override
                    public void write(int b) throws IOException {
                      out.write(~b);
                    }
                  });
              chain.doFilter(exchange);
            });
    serve(
            exchange -> {
              throw HttpException.conflict("Shipped");
            })
        .getFilters()
        .add(encoding);
    HttpResponse<String> answer = post("/");
    assertThat(answer.body()).contains("Shipped");
    assertThat(answer.headers().map()).doesNotContainKey("Content-Encoding");
  }

  @Test
  void entryHasTheMdcOfAnEarlierFilter() throws Exception {
    Filter tenant =
        filter(
            (exchange, chain) -> {
              try (MDC.MDCCloseable entry = MDC.putCloseable("tenant", "acme")) {
                chain.doFilter(exchange);
              }
            });
    serve(
            exchange -> {
              throw new IllegalStateException();
            })
        .getFilters()
        .add(0, tenant);
    post("/");
    assertThat(entry().getMDCPropertyMap()).containsEntry("tenant", "acme");
  }

  @Test
  void authenticatorStillWorksAndNamesTheUser() throws Exception {
    authenticate(
        serve(
            exchange -> {
              throw HttpException.conflict(exchange.getPrincipal().getUsername());
            }));
    assertThat(twoRequests("/")).startsWith("HTTP/1.1 401").contains("Basic realm");
    assertThat(post("/").statusCode()).isEqualTo(409);
    assertThat(entry().getFormattedMessage()).contains("user=clerk");
  }

  @Test
  void exchangeThatIsClosedBehindAnAuthenticatorIsDroppedAndLogged() {
    authenticate(
        serve(
            exchange -> {
              try (exchange) {
                throw new IllegalStateException("the real cause");
              }
            }));
    assertThatIOException().isThrownBy(() -> post("/"));
    assertThat(entry().getFormattedMessage()).contains("the real cause");
  }

  @Test
  void handlerCanCastToHttpsExchange(@TempDir Path folder) throws Exception {
    SSLContext tls = selfSigned(folder.resolve("keys.p12"));
    server.stop(0);
    HttpsServer secure = HttpsServer.create(LOOPBACK, 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    secure.start();
    server = secure;
    client = HttpClient.newBuilder().sslContext(tls).build();
    serve(
        exchange -> {
          throw HttpException.conflict(((HttpsExchange) exchange).getSSLSession().getProtocol());
        });
    assertThat(post("/").body()).contains("409", "TLS");
  }

  @Test
  void forwardIsPassedOverForMishapsOwnPage() throws Exception {
    serve(
        exchange -> {
          throw new ArithmeticException();
        });
    HttpResponse<String> answer = post("/");
    assertThat(answer.statusCode()).isEqualTo(409);
    assertThat(answer.body()).contains("<html", "Conflict");
  }

  private HttpContext serve(HttpHandler handler) {
    HttpContext context = server.createContext("/", handler);
    context.getFilters().add(new MishapHttpFilter(mishap));
    return context;
  }

  private static void reply(HttpExchange exchange, int status, int length) throws IOException {
    exchange.sendResponseHeaders(status, length);
    try (OutputStream body = exchange.getResponseBody()) {
      body.write(HALF);
    }
  }

  private static void authenticate(HttpContext context) {
    context.setAuthenticator(
        new BasicAuthenticator("shop") {
          @Override
          public boolean checkCredentials(String user, String password) {
            return password.equals("test");
          }
        });
  }

  private interface FilterBody {
    void run(HttpExchange exchange, Filter.Chain chain) throws IOException;
  }

  private static Filter filter(FilterBody body) {
    return new Filter() {
      @Override
      public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
        body.run(exchange, chain);
      }

      @Override
      public String description() {
        return "The application's own";
      }
    };
  }

  /** Uses POST, as the client would repeat a GET whose connection closes. */
  private HttpResponse<String> post(String path) throws Exception {
    String origin = (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:";
    return client.send(
        HttpRequest.newBuilder(URI.create(origin + server.getAddress().getPort() + path))
            .headers("Authorization", CLERK, "Accept", "text/html")
            .POST(HttpRequest.BodyPublishers.noBody())
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** Returns all that comes back on one connection, without its dates. */
  private String twoRequests(String path) throws IOException {
    try (Socket socket = new Socket(LOOPBACK.getAddress(), server.getAddress().getPort())) {
      socket.setSoTimeout(60_000);
      String request = "GET " + path + " HTTP/1.1\r\nHost: shop\r\n";
      socket
          .getOutputStream()
          .write((request + "\r\n" + request + "Connection: close\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8).replaceAll("Date: .*", "");
    }
  }

  private ILoggingEvent entry() {
    await().atMost(60, SECONDS).until(() -> !log.events().isEmpty());
    return log.only();
  }

  private static SSLContext selfSigned(Path file) throws Exception {
    Process keytool =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(
                            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                            "-keystore",
                            file.toString()),
                        Stream.of(
                            "-genkeypair -keyalg EC -storepass changeit -dname CN=shop -ext san=ip:127.0.0.1"
                                .split(" ", -1)))
                    .toList())
            .start();
    assertThat(keytool.waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    KeyStore store = KeyStore.getInstance(file.toFile(), password);
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }
}
