package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.mishap.exception.HttpException;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Failures that come when the application has already done something with the response. */
class LateFailureTest extends FilteredServer {
  private static final Routes.Route FLUSHED =
      (in, out) -> {
        out.getWriter().append("first chunk").flush();
        throw new IllegalStateException();
      };

  @Test
  void throwAfterARedirectOrAForwardShowsNoContainerPage() throws Exception {
    start();
    String target = routes.add((in, out) -> out.getWriter().print("page"));
    for (Routes.Route first :
        List.<Routes.Route>of(
            (in, out) -> out.sendRedirect("/next"),
            (in, out) -> in.getRequestDispatcher(target).forward(in, out))) {
      Wire wire =
          server.wire(
              routes.add(
                  (in, out) -> {
                    first.serve(in, out);
                    throw new IllegalStateException("private");
                  }));
      if (container == Container.TOMCAT) {
        // It has sent nothing yet, and answers 500 without the filter too.
        assertAnswer(wire, 500, "ERROR");
      } else {
        assertThat(wire.status() + wire.body()).isIn("302", "200page");
        assertThat(wire.reused()).isTrue();
        assertLoggedOnce("ERROR");
      }
    }
  }

  @Test
  void transferThatFailsAfterItsFirstChunkIsCut() throws Exception {
    start();
    Routes.Route failing =
        (in, out) -> {
          try (ServletOutputStream stream = out.getOutputStream()) {
            stream.print("first chunk");
            stream.flush();
            throw new IllegalStateException();
          }
        };
    String direct = routes.add(failing);
    Routes.Route inTask =
        (in, out) -> {
          AsyncContext async = in.startAsync();
          async.start(
              () -> {
                try {
                  failing.serve(in, out);
                } catch (Exception e) {
                  throw new IllegalStateException(e);
                } finally {
                  if (in.getQueryString() != null) {
                    async.complete();
                  }
                }
              });
        };
    for (String path :
        List.of(
            direct,
            routes.add(inTask),
            routes.add(inTask) + "?finally",
            routes.add((in, out) -> in.startAsync().dispatch(direct)),
            routes.add((in, out) -> in.getRequestDispatcher(direct).forward(in, out)))) {
      try (Socket socket = server.open("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
        Wire wire = Wire.parse(Wire.readToEnd(socket));
        assertThat(wire.body()).as(path).isEqualTo("first chunk");
        assertThat(wire.whole()).as(path).isFalse();
      }
      assertLoggedOnce("ERROR");
    }
  }

  @Test
  void bugAfterTheWriterHasFailedIsStillABug() throws Exception {
    start();
    for (String bug : List.of("state", "file", "disk")) {
      String path =
          routes.add(
              (in, out) -> {
                PrintWriter writer = out.getWriter();
                while (!writer.checkError()) {
                  writer.print("tické\n".repeat(100));
                }
                throw switch (bug) {
                  case "state" -> new IllegalStateException();
                  case "file" -> new FileNotFoundException();
                  default -> new IOException("The disk is full");
                };
              });
      try (Socket socket = server.open("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
        assertThat(socket.getInputStream().readNBytes(500)).hasSize(500);
      }
      assertLoggedOnce("ERROR");
    }
  }

  @Test
  void writingToAClosedStreamIsNoDisconnect() throws Exception {
    start();
    for (int status : new int[] {200, 404}) {
      server.wire(
          routes.add(
              (in, out) -> {
                out.setStatus(status);
                out.getOutputStream().close();
                out.getOutputStream().write(1);
              }));
      assertLoggedOnce("ERROR");
    }
  }

  @Test
  void failureOfAnEarlierFiltersStreamIsNoDisconnect() throws Exception {
    ServletOutputStream full =
        new ServletOutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("The audit log's disk is full");
          }

          @Override
          public boolean isReady() {
            return true;
          }

          @Override
          public void setWriteListener(WriteListener listener) {}
        };
    Filter auditing =
        (in, out, chain) ->
            chain.doFilter(
                in,
                new HttpServletResponseWrapper((HttpServletResponse) out) {
                  @Override
                  public ServletOutputStream getOutputStream() {
                    return full;
                  }
                });
    server =
        container.start(
            Container.Site.PLAIN,
            context -> {
              context.addFilter("audit", auditing).addMappingForUrlPatterns(null, false, "/*");
              new MishapFilter(builder.build()).register(context);
              routes.addTo(context);
            });
    server.wire(routes.add((in, out) -> out.getOutputStream().write(1)));
    assertLoggedOnce("ERROR");
  }

  @Test
  void earlierFilterThatCopiesTheBodyLearnsThatItWasCut() throws Exception {
    CompletableFuture<Throwable> seen = new CompletableFuture<>();
    Filter caching =
        (in, out, chain) ->
            seen.complete(
                catchThrowable(
                    () ->
                        chain.doFilter(
                            in, new HttpServletResponseWrapper((HttpServletResponse) out))));
    server =
        container.start(
            Container.Site.PLAIN,
            context -> {
              context.addFilter("cache", caching).addMappingForUrlPatterns(null, false, "/*");
              new MishapFilter(builder.build()).register(context);
              routes.addTo(context);
            });
    Wire wire = server.wire(routes.add(FLUSHED));
    assertThat(wire.whole()).isFalse();
    assertThat(seen.get(20, TimeUnit.SECONDS)).hasMessageStartingWith("Transfer aborted");
  }

  @Test
  void earlierFilterDoesNotTakeACutTransferForAnAsyncRequest() throws Exception {
    CompletableFuture<Boolean> async = new CompletableFuture<>();
    Filter timing =
        (in, out, chain) -> {
          try {
            chain.doFilter(in, out);
          } finally {
            async.complete(in.isAsyncStarted());
          }
        };
    server =
        container.start(
            Container.Site.PLAIN,
            context -> {
              context.addFilter("timing", timing).addMappingForUrlPatterns(null, false, "/*");
              new MishapFilter(builder.build()).register(context);
              routes.addTo(context);
            });
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    ListAppender<ILoggingEvent> all = new ListAppender<>();
    all.start();
    root.addAppender(all);
    try {
      assertThat(server.wire(routes.add(FLUSHED)).whole()).isFalse();
      assertThat(async.get(20, TimeUnit.SECONDS)).isFalse();
    } finally {
      root.detachAppender(all);
    }
    assertThat(all.list)
        .noneMatch(
            event ->
                event.getLoggerName().contains("jetty")
                    && event.getLevel().isGreaterOrEqual(Level.WARN));
    assertLoggedOnce("ERROR");
  }

  @Test
  void responseThatHasNoBodyIsNotCut() throws Exception {
    start();
    String path = routes.add(FLUSHED);
    try (Socket socket = server.open("HEAD " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
      Wire wire = Wire.finish(socket);
      assertThat(wire.status()).isEqualTo(200);
      assertThat(wire.reused()).isTrue();
    }
    assertLoggedOnce("ERROR");
    Wire empty =
        server.wire(
            routes.add(
                (in, out) -> {
                  out.setStatus(204);
                  out.flushBuffer();
                  throw new IllegalStateException();
                }));
    assertThat(empty.status()).isEqualTo(204);
    assertThat(empty.reused()).isTrue();
    assertLoggedOnce("ERROR");
  }

  @Test
  void laterFilterSeesTheStatusOfSendError() throws Exception {
    BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    start(
        Container.Site.PLAIN,
        context ->
            Routes.addFilter(
                context,
                "metrics",
                (in, out, chain) -> {
                  chain.doFilter(in, out);
                  seen.add(((HttpServletResponse) out).getStatus() + " " + out.isCommitted());
                }));
    for (int status : new int[] {500, 404, 503}) {
      assertThat(server.get(routes.add((in, out) -> out.sendError(status))).statusCode())
          .isEqualTo(status);
      assertThat(seen.poll(20, TimeUnit.SECONDS)).isEqualTo(status + " true");
    }
  }

  @Test
  void publicMessageIsUtf8AfterTheWriterWasUsed() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              out.setContentType("text/html");
              out.getWriter().print("half");
              throw HttpException.conflict("Déjà pris, 已占用");
            });
    for (String accept : List.of("application/json", "text/html", "text/plain")) {
      HttpResponse<String> response = server.get(path, "Accept", accept);
      assertThat(response.headers().firstValue("Content-Type").orElseThrow())
          .doesNotContainIgnoringCase("8859");
      assertThat(response.body()).contains("Déjà pris, 已占用");
    }
  }

  @Test
  void servletThatIsUnavailableForAWhileIs503WithRetryAfter() throws Exception {
    start();
    Wire wire = server.wire(routes.throwing(new UnavailableException("private", 120)));
    assertThat(Integer.parseInt(wire.header("Retry-After"))).isBetween(100, 120);
    assertThat(wire.body()).doesNotContain("private");
    assertThat(wire.status()).isEqualTo(503);
    assertThat(log.events().get(0).getFormattedMessage()).contains(wire.header("Incident-Id"));
  }

  @Test
  void servletThatIsUnavailableForGoodIs404() throws Exception {
    start();
    assertAnswer(
        Wire.parse(server.raw("GET", routes.throwing(new UnavailableException("private")))),
        404,
        "ERROR");
  }
}
