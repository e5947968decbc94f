package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** What the filter promises, on each container, however it was registered. */
@ParameterizedClass
@CsvSource({
  "TOMCAT,true",
  "TOMCAT,false",
  "JETTY,true",
  "JETTY,false",
  "JETTY_EE11,true",
  "UNDERTOW,true",
  "UNDERTOW,false"
})
class FilterContractTest {
  private static final String BROWSER =
      "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8";
  private static Routes routes;
  private static Container.Running server;

  @RegisterExtension final LogCapture log = new LogCapture();

  @Parameter(0)
  Container container;

  @Parameter(1)
  boolean registered;

  @BeforeParameterizedClassInvocation
  static void start(Container container, boolean registered) throws Exception {
    routes = new Routes();
    Mishap mishap =
        Mishap.builder()
            .set("mishap.http.formats", "/api=json")
            .set("mishap.storm.traces", "1000")
            .on(SecurityException.class, rule -> rule.redirect("/login"))
            .on(ArithmeticException.class, rule -> rule.status(409).forward("/do/view"))
            .on(ArrayStoreException.class, rule -> rule.status(409).forward("/do/broken-view"))
            .build();
    server =
        container.start(
            context -> {
              if (registered) {
                new MishapFilter(mishap).register(context);
              } else {
                context
                    .addFilter("mishap", new MishapFilter(mishap))
                    .addMappingForUrlPatterns(null, false, "/*");
              }
              Routes.addFilter(context, "app", FilterContractTest::applicationFilter);
              routes.addTo(context);
            });
    // Undertow starts a plainly mapped filter only for the first request.
    server.get(Wire.PING);
  }

  private static void applicationFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    HttpServletResponse response = (HttpServletResponse) out;
    response.setHeader("Access-Control-Allow-Origin", "https://shop.example");
    response.setHeader("Strict-Transport-Security", "max-age=60");
    response.setHeader("Content-Security-Policy", "default-src 'self'");
    response.addHeader("Vary", "Origin");
    response.addCookie(new Cookie("a", "1"));
    response.addCookie(new Cookie("b", "2"));
    if (((HttpServletRequest) in).getHeader("X-Fail-In-Filter") != null) {
      throw new LinkageError();
    }
    try (MDC.MDCCloseable trace = MDC.putCloseable("traceId", "t-42")) {
      chain.doFilter(
          new HttpServletRequestWrapper((HttpServletRequest) in) {
            @Override
            public String getRemoteUser() {
              return "user-7";
            }
          },
          out);
    }
  }

  @AfterParameterizedClassInvocation
  static void stop() throws Exception {
    server.close();
  }

  /** Asserts one whole problem document, and one log entry with its id. */
  private void assertProblem(HttpResponse<String> response, int status) throws IOException {
    assertThat(response.statusCode()).isEqualTo(status);
    String id = header(response, "Incident-Id");
    JsonNode problem =
        new ObjectMapper()
            .enable(com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readTree(response.body());
    assertThat(problem.get("status").asInt()).isEqualTo(status);
    assertThat(problem.get("instance").asText()).isEqualTo("urn:uuid:" + id);
    assertThat(header(response, "Content-Type")).isEqualTo("application/problem+json");
    assertThat(log.only().getFormattedMessage()).contains(id);
    log.clear();
  }

  private static String header(HttpResponse<?> response, String name) {
    return String.join(", ", response.headers().allValues(name));
  }

  @Test
  void outputBeforeCommitIsReplacedByOneDocument() throws Exception {
    assertProblem(
        server.get(
            routes.add(
                (in, out) -> {
                  out.getOutputStream().print("half");
                  throw new IllegalStateException();
                })),
        500);
    assertProblem(
        server.get(
            routes.add(
                (in, out) -> {
                  out.setContentType("text/csv;charset=utf-16");
                  out.getWriter().print("half");
                  throw new StackOverflowError();
                })),
        500);
    assertProblem(server.get("/do/any", "X-Fail-In-Filter", "yes"), 500);
  }

  @Test
  void failureAfterCommitAbortsTheTransferAndAppendsNothing() throws Exception {
    Routes.Route flush =
        (in, out) -> {
          out.getOutputStream().print("first chunk");
          out.flushBuffer();
        };
    String direct =
        routes.add(
            (in, out) -> {
              flush.serve(in, out);
              throw new IllegalStateException("late");
            });
    String inTask =
        routes.add(
            (in, out) -> {
              AsyncContext async = in.startAsync();
              flush.serve(in, out);
              async.start(
                  () -> {
                    throw new IllegalStateException("late");
                  });
            });
    String timingOut =
        routes.add(
            (in, out) -> {
              in.startAsync().setTimeout(50);
              flush.serve(in, out);
            });
    for (String path : List.of(direct, inTask, timingOut)) {
      log.clear();
      ByteArrayOutputStream received = new ByteArrayOutputStream();
      try (InputStream body = URI.create(server.url(path)).toURL().openStream()) {
        assertThatThrownBy(() -> body.transferTo(received))
            .as(path)
            .isInstanceOf(IOException.class);
      }
      assertThat(received.toString(UTF_8)).isEqualTo("first chunk");
      assertThat(log.only().getFormattedMessage()).contains("already committed");
    }
  }

  @Test
  void headersOfTheAbandonedBodyGoAndTheRestStay() throws Exception {
    HttpResponse<String> response =
        server.get(
            routes.add(
                (in, out) -> {
                  out.setContentLength(9999);
                  Map.of(
                          "Content-Encoding",
                          "gzip",
                          "Content-Disposition",
                          "attachment",
                          "ETag",
                          "\"1\"",
                          "Cache-Control",
                          "max-age=600")
                      .forEach(out::setHeader);
                  in.getSession();
                  throw HttpException.tooManyRequests("Slow down", Duration.ofSeconds(3));
                }));
    assertProblem(response, 429);
    assertThat(response.headers().map())
        .doesNotContainKeys("content-encoding", "content-disposition", "etag");
    assertThat(
            Stream.of(
                    "Cache-Control",
                    "Retry-After",
                    "Access-Control-Allow-Origin",
                    "Strict-Transport-Security",
                    "Content-Security-Policy",
                    "Vary")
                .map(name -> header(response, name)))
        .containsExactly(
            "no-store",
            "3",
            "https://shop.example",
            "max-age=60",
            "default-src 'self'",
            "Origin, Accept");
    assertThat(response.headers().allValues("Set-Cookie")).hasSize(3).contains("a=1", "b=2");
  }

  @Test
  void everyAcceptGetsTheSameStatusAndABody() throws Exception {
    String path = routes.throwing(HttpException.gone("Sold"));
    for (String odd :
        List.of(
            "garbage",
            "image/png",
            "text/html;q=abc",
            "text/event-stream",
            ";;,,q=",
            "application/json, text/plain, */*",
            "application/vnd.shop+json")) {
      assertProblem(server.get(path, "Accept", odd), 410);
    }
    assertProblem(server.get(path), 410);
    assertProblem(server.get(path, "Accept", "*/*", "X-Requested-With", "XMLHttpRequest"), 410);
    assertProblem(
        server.get(routes.put("/api/x", (in, out) -> out.sendError(410)), "Accept", BROWSER), 410);
    for (Map.Entry<String, String> choice :
        Map.of(
                BROWSER,
                "text/html",
                "application/json;q=0, */*",
                "text/html",
                "application/xml",
                "application/problem+xml",
                "text/html;q=0.2, text/plain",
                "text/plain")
            .entrySet()) {
      HttpResponse<String> response = server.get(path, "Accept", choice.getKey());
      assertThat(response.statusCode()).isEqualTo(410);
      assertThat(header(response, "Content-Type")).startsWith(choice.getValue());
      assertThat(response.body()).contains("Sold", header(response, "Incident-Id"));
    }
  }

  @Test
  void eofFromADatabaseIsAServerFault() throws Exception {
    assertProblem(
        server.get(
            routes.throwing(new SQLException("Broken pipe", new EOFException("Connection reset")))),
        500);
  }

  @Test
  void writingPastContentLengthIsNoDisconnect() throws Exception {
    String path =
        routes.add(
            (in, out) -> {
              out.setContentLength(2);
              out.getOutputStream().write(new byte[100]);
              throw new IllegalStateException(
                  "Tomcat drops the surplus, and Jetty throws before this");
            });
    server.raw("GET", path);
    await().untilAsserted(() -> assertThat(log.only().getLevel().toString()).isEqualTo("ERROR"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void clientLeavingAStreamIsClosedQuietly(boolean writer) throws Exception {
    String path =
        routes.add(
            (in, out) -> {
              out.setContentType("text/event-stream");
              while (true) {
                if (writer) {
                  out.getWriter().print("data: tick\n\n");
                  if (out.getWriter().checkError()) {
                    throw new IOException("gone");
                  }
                } else {
                  out.getOutputStream().print("data: tick\n\n");
                  out.flushBuffer();
                }
              }
            });
    try (Socket socket = server.open("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
      assertThat(socket.getInputStream().readNBytes(500)).hasSize(500);
    }
    await().untilAsserted(() -> assertThat(log.only().getLevel().toString()).isEqualTo("DEBUG"));
  }

  @Test
  void clientLeavingDuringAnUploadIsClosedQuietly() throws Exception {
    String path = routes.add((in, out) -> in.getInputStream().readAllBytes());
    server
        .open("POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\nshort")
        .close();
    await().untilAsserted(() -> assertThat(log.only().getLevel().toString()).isEqualTo("DEBUG"));
  }

  @Test
  void sendErrorAndUnmappedPathsGetOurDocument() throws Exception {
    for (int status : new int[] {423, 499, 500, 599}) {
      HttpResponse<String> response =
          server.get(
              routes.add(
                  (in, out) -> {
                    out.sendError(status, "/srv/internal");
                    out.getWriter().print("afterthought");
                  }));
      assertThat(response.body()).doesNotContain("internal");
      assertProblem(response, status);
    }
    assertProblem(server.get("/nowhere"), 404);
    if (container != Container.UNDERTOW) {
      // Undertow refuses this path before any filter or error page.
      assertProblem(server.get("/WEB-INF/web.xml"), 404);
    }
  }

  @Test
  void responseThatTheApplicationWroteIsLeftAlone() throws Exception {
    HttpResponse<String> response =
        server.get(
            routes.add(
                (in, out) -> {
                  out.setStatus(500);
                  out.getWriter().print("mine");
                }));
    assertThat(response.statusCode() + response.body()).isEqualTo("500mine");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void forwardsAndIncludesAreHandledOnce() throws Exception {
    String throwing = routes.throwing(HttpException.conflict("Taken"));
    for (String target : List.of(throwing, routes.add((in, out) -> out.sendError(409)))) {
      assertProblem(
          server.get(routes.add((in, out) -> in.getRequestDispatcher(target).forward(in, out))),
          409);
    }
    String sending = routes.add((in, out) -> out.sendError(500));
    assertProblem(
        server.get(routes.add((in, out) -> in.getRequestDispatcher(sending).forward(in, out))),
        500);
    assertProblem(
        server.get(routes.add((in, out) -> in.getRequestDispatcher(throwing).include(in, out))),
        409);
    assertThat(
            server
                .get(
                    routes.add(
                        (in, out) -> {
                          in.getRequestDispatcher(sending).include(in, out);
                          out.getWriter()
                              .print(
                                  catchThrowable(
                                          () -> in.getRequestDispatcher(throwing).include(in, out))
                                      != null);
                        }))
                .body())
        .isEqualTo("true");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void asyncFailuresAreAnsweredAtOnce() throws Exception {
    String target = routes.throwing(new IllegalStateException());
    List<Consumer<AsyncContext>> failures =
        List.of(
            async ->
                async.start(
                    () -> {
                      throw new IllegalStateException();
                    }),
            async -> async.dispatch(target),
            async ->
                async.start(
                    () -> {
                      try {
                        Integer.parseInt("seven");
                      } finally {
                        async.complete();
                      }
                    }),
            async -> {
              throw new IllegalStateException();
            });
    for (Consumer<AsyncContext> failure : failures) {
      assertProblem(
          server.get(
              routes.add(
                  (in, out) -> {
                    AsyncContext async = in.startAsync();
                    async.setTimeout(0);
                    failure.accept(async);
                  })),
          500);
    }
  }

  @Test
  void failureInANonBlockingReadIsAnswered() throws Exception {
    assertProblem(
        server.send(
            "POST",
            routes.add(
                (in, out) -> {
                  in.startAsync().setTimeout(0);
                  in.getInputStream()
                      .setReadListener(
                          new ReadListener() {
                            @Override
                            public void onDataAvailable() {
                              throw HttpException.conflict("Taken");
                            }

                            @Override
                            public void onAllDataRead() {}

                            @Override
                            public void onError(Throwable thrown) {}
                          });
                }),
            "body"),
        409);
  }

  @Test
  void asyncTimeOutIs503AndALateTaskDoesNoHarm() throws Exception {
    CompletableFuture<AsyncContext> late = new CompletableFuture<>();
    assertProblem(
        server.get(
            routes.add(
                (in, out) -> {
                  in.startAsync().setTimeout(50);
                  late.complete(in.getAsyncContext());
                })),
        503);
    late.get().getResponse().getWriter().print("too late");
    late.get().complete();
    assertThat(log.events()).isEmpty();
  }

  @Test
  void timeOutThatTheApplicationAnswersIsLeftAlone() throws Exception {
    assertThat(
            server
                .get(
                    routes.add(
                        (in, out) -> {
                          in.startAsync().setTimeout(50);
                          in.getAsyncContext()
                              .addListener(
                                  new AsyncListener() {
                                    @Override
                                    public void onTimeout(AsyncEvent event) throws IOException {
                                      event.getSuppliedResponse().getWriter().print("nothing new");
                                      event.getAsyncContext().complete();
                                    }

                                    @Override
                                    public void onComplete(AsyncEvent event) {}

                                    @Override
                                    public void onError(AsyncEvent event) {}

                                    @Override
                                    public void onStartAsync(AsyncEvent event) {}
                                  });
                        }))
                .body())
        .isEqualTo("nothing new");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void everyMethodGetsTheSameHeadersAndHeadNoBody() throws Exception {
    String path = routes.throwing(HttpException.conflict("Taken"));
    List<String> heads = new ArrayList<>();
    for (String method : List.of("GET", "POST", "HEAD")) {
      String[] parts = server.raw(method, path).split("\r\n\r\n", -1);
      heads.add(parts[0].replaceAll("(Date|Incident-Id): .*", ""));
      assertThat(parts[1].isEmpty()).isEqualTo(method.equals("HEAD"));
    }
    assertThat(heads).containsOnly(heads.get(0));
    assertThat(heads.get(0)).startsWith("HTTP/1.1 409");
  }

  @Test
  void logEntryDescribesTheRequest() throws Exception {
    String path = routes.throwing(new IllegalStateException());
    server.get(path + "?page=2&access_token=hunter2x", "Referer", "https://shop.example/");
    assertThat(log.only().getFormattedMessage())
        .contains(
            "method=GET, path="
                + path
                + ", query=page=2&access_token=********, referer=https://shop.example/, client=127.0.0.1");
    assertThat(log.only().getMDCPropertyMap().get("traceId")).isEqualTo(registered ? "t-42" : null);
    assertThat(log.only().getFormattedMessage().contains("user=user-7")).isEqualTo(registered);
  }

  @Test
  void malformedInputIsTheCallersFaultAndNeverBreaksTheHandler() throws Exception {
    String form = "application/x-www-form-urlencoded";
    String reading = routes.add((in, out) -> in.getReader().readLine());
    assertProblem(server.send("POST", reading, "a", "Content-Type", "text/plain;charset=no"), 400);
    assertProblem(
        server.send(
            "POST",
            routes.throwing(HttpException.conflict("Taken")),
            "a=%zz",
            "Content-Type",
            form),
        409);
    if (container == Container.UNDERTOW) {
      // It refuses a malformed query before any filter.
      return;
    }
    assertThat(
            server.raw("GET", routes.throwing(HttpException.conflict("Taken")) + "?a=%zz&token=%"))
        .startsWith("HTTP/1.1 409")
        .contains("Taken");
    assertThat(server.raw("GET", routes.add((in, out) -> in.getParameter("a")) + "?a=%zz"))
        .startsWith("HTTP/1.1 400")
        .contains("urn:uuid:");
  }

  @Test
  void proxyOnThisHostGetsNoDebugOutput() throws Exception {
    HttpResponse<String> response =
        server.get(
            routes.throwing(new IllegalStateException("private")),
            "Accept",
            BROWSER,
            "X-Forwarded-For",
            "127.0.0.1");
    assertThat(response.body())
        .contains("Internal Server Error")
        .doesNotContain("IllegalState", "private", ".java", "<script");
    assertThat(header(response, "Content-Security-Policy")).isEqualTo("default-src 'self'");
    assertThat(server.get("/_mishap").statusCode()).isEqualTo(404);
  }

  @Test
  void ruleCanRedirect() throws Exception {
    HttpResponse<String> response = server.get(routes.throwing(new SecurityException()));
    assertThat(response.statusCode() + header(response, "Location")).isEqualTo("303/login");
    assertThat(log.text()).startsWith("INFO").contains("-> 303");
  }

  @Test
  void ruleCanForwardToAViewAndABrokenViewGivesTheBuiltInPage() throws Exception {
    routes.put(
        "/do/view",
        (in, out) ->
            out.getWriter()
                .print(
                    in.getMethod() + " " + ((Outcome) in.getAttribute("dev.mishap.Outcome")).id()));
    HttpResponse<String> own =
        server.send("POST", routes.throwing(new ArithmeticException()), "", "Accept", BROWSER);
    assertThat(own.statusCode() + " " + own.body())
        .isEqualTo("409 GET " + header(own, "Incident-Id"));
    assertThat(
            server
                .get(
                    routes.add(
                        (in, out) ->
                            in.startAsync()
                                .start(
                                    () -> {
                                      throw new ArithmeticException();
                                    })),
                    "Accept",
                    BROWSER)
                .body())
        .matches("GET " + Fixtures.ID);
    routes.put(
        "/do/broken-view",
        (in, out) -> {
          out.getWriter().print("half a page");
          throw new IOException("view is broken");
        });
    HttpResponse<String> fallback =
        server.get(routes.throwing(new ArrayStoreException()), "Accept", BROWSER);
    assertThat(fallback.statusCode()).isEqualTo(409);
    assertThat(fallback.body()).startsWith("<!doctype html>").contains("Conflict");
    assertThat(log.text()).contains("view is broken");
  }

  @Test
  void closingOnTheWayOutDoesNotPassAFailureOffAsSuccess() throws Exception {
    assertProblem(
        server.get(
            routes.add(
                (in, out) -> {
                  try (PrintWriter writer = out.getWriter()) {
                    writer.print("[1," + Integer.parseInt("two"));
                  }
                })),
        500);
    assertProblem(
        server.get(
            routes.add(
                (in, out) -> {
                  try (ServletOutputStream stream = out.getOutputStream()) {
                    stream.print("[1,");
                    throw new IllegalStateException();
                  }
                })),
        500);
  }

  @Test
  void closedResponseAndCompletedTaskStillSucceed() throws Exception {
    assertThat(
            server
                .get(
                    routes.add(
                        (in, out) -> {
                          out.getWriter().append("whole").close();
                          out.getWriter().print("surplus");
                        }))
                .body())
        .isEqualTo("whole");
    CompletableFuture<Void> received = new CompletableFuture<>();
    assertThat(
            server
                .get(
                    routes.add(
                        (in, out) -> {
                          PrintWriter writer = out.getWriter();
                          AsyncContext async = in.startAsync();
                          async.start(
                              () -> {
                                writer.append("early").close();
                                async.complete();
                                received.join();
                              });
                        }))
                .body())
        .isEqualTo("early");
    received.complete(null);
    assertThat(log.events()).isEmpty();
  }

  @Test
  void eventStreamThatTimesOutEndsNormally() throws Exception {
    assertThat(
            server
                .get(
                    routes.add(
                        (in, out) -> {
                          in.startAsync().setTimeout(50);
                          out.setContentType("text/event-stream");
                          out.getOutputStream().print("data: tick\n\n");
                          out.flushBuffer();
                        }))
                .body())
        .isEqualTo("data: tick\n\n");
    assertThat(log.events()).isEmpty();
  }
}
