package dev.mishap.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mishap.Mishap;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A closed response is final, and yet a failure that closed it is not sent as a success. */
class ClosedResponseTest extends FilteredServer {
  @Test
  void resetCannotReplaceAClosedOrForwardedAnswer() throws Exception {
    start();
    for (int status : new int[] {403, 200}) {
      Routes.Route answer =
          (in, out) -> {
            out.setStatus(status);
            out.getWriter().append("denied").close();
          };
      String target = routes.add(answer);
      Routes.Route forward = (in, out) -> in.getRequestDispatcher(target).forward(in, out);
      for (Routes.Route first : List.of(answer, forward)) {
        CompletableFuture<Throwable> refusal = new CompletableFuture<>();
        Wire wire =
            server.wire(
                routes.add(
                    (in, out) -> {
                      first.serve(in, out);
                      refusal.complete(catchThrowable(out::reset));
                      out.addCookie(new Cookie("late", "1"));
                      out.getWriter().print("private");
                    }));
        assertThat(wire.status() + wire.body()).isEqualTo(status + "denied");
        assertThat(wire.header("Set-Cookie")).isEmpty();
        assertThat(refusal.get(20, TimeUnit.SECONDS)).isInstanceOf(IllegalStateException.class);
      }
    }
    assertThat(log.events()).isEmpty();
  }

  @Test
  void closedDenialStandsWhenTheRefusedResetIsNotCaught() throws Exception {
    start();
    Wire wire =
        server.wire(
            routes.add(
                (in, out) -> {
                  out.setStatus(403);
                  out.getWriter().append("denied").close();
                  out.reset();
                  out.getWriter().print("private");
                }));
    assertThat(wire.status() + wire.body()).isEqualTo("403denied");
    assertThat(wire.reused()).isTrue();
    assertLoggedOnce("ERROR");
  }

  @Test
  void bodyOfTheDeclaredLengthReachesTheClientWhileTheServletWorks() throws Exception {
    start();
    byte[] body = "déjà vu 😀".getBytes(UTF_8);
    List<Routes.Route> ways =
        List.of(
            (in, out) -> {
              out.setContentLength(body.length);
              out.getOutputStream().write(body);
              out.getOutputStream().close();
            },
            (in, out) -> {
              out.setHeader("Content-Length", "" + body.length);
              out.getWriter().append("déjà vu 😀").close();
            },
            (in, out) -> {
              out.setContentLength(body.length);
              "déjà vu 😀".chars().forEach(out.getWriter()::write);
              out.getWriter().close();
            },
            (in, out) -> {
              out.getWriter().printf("déjà %s", "vu 😀");
              out.setContentLengthLong(body.length);
              out.getWriter().close();
            });
    for (Routes.Route way : ways) {
      CompletableFuture<Void> received = new CompletableFuture<>();
      String path =
          routes.add(
              (in, out) -> {
                out.setContentType("text/plain;charset=utf-8");
                way.serve(in, out);
                received.get();
              });
      try (Socket socket = server.open("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
        assertThat(Wire.readOne(socket)).endsWith(new String(body, ISO_8859_1));
      } finally {
        received.complete(null);
      }
    }
  }

  @Test
  void nothingDoneWhileAFailureUnwindsSendsHalfABody() throws Exception {
    start();
    String included = routes.add((in, out) -> out.getWriter().print("footer"));
    List<Routes.Route> cleanUps =
        List.of(
            (in, out) -> out.getHeaderNames().forEach(out::getHeaders),
            (in, out) -> out.setHeader("X-Status", out.getStatus() + " " + out.isCommitted()),
            (in, out) -> out.flushBuffer(),
            (in, out) -> out.resetBuffer(),
            (in, out) -> out.reset(),
            (in, out) -> out.sendRedirect("/sorry"),
            (in, out) -> out.getWriter().append("]").close(),
            (in, out) -> out.getWriter().checkError(),
            (in, out) -> in.getRequestDispatcher(included).include(in, out),
            (in, out) -> in.getRequestDispatcher(included).forward(in, out));
    for (Routes.Route cleanUp : cleanUps) {
      String path =
          routes.add(
              (in, out) -> {
                try (PrintWriter writer = out.getWriter()) {
                  writer.print("[1," + 2);
                  throw new ArithmeticException();
                } finally {
                  cleanUp.serve(in, out);
                }
              });
      assertAnswer(server.wire(path), 500, "ERROR");
    }
  }

  @Test
  void sendErrorAfterAFailureHasClosedTheWriterIsAnswered() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              try (PrintWriter writer = out.getWriter()) {
                writer.print(Integer.parseInt("seven"));
              } catch (NumberFormatException e) {
                out.sendError(404);
              }
            });
    assertAnswer(server.wire(path), 404, "INFO");
  }

  @Test
  void failureShortOfTheDeclaredLengthIsAnswered() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              out.setContentLength(100);
              try (ServletOutputStream stream = out.getOutputStream()) {
                stream.print("half");
                throw new IOException("disk");
              }
            });
    assertAnswer(server.wire(path), 500, "ERROR");
  }

  @Test
  void bodyClosedShortOfItsLengthIsNeverWhole() throws Exception {
    start();
    Wire wire =
        server.wire(
            routes.add(
                (in, out) -> {
                  out.setContentLength(1000);
                  out.getOutputStream().print("half");
                  out.getOutputStream().close();
                }));
    if (container.name().startsWith("JETTY")) {
      assertAnswer(wire, 500, "ERROR");
    } else {
      assertThat(wire.whole()).isFalse();
    }
  }

  @Test
  void earlierFiltersBufferStillTakesHeadersAfterItsWriterIsClosed() throws Exception {
    Filter buffering =
        (in, out, chain) -> {
          StringWriter buffer = new StringWriter();
          PrintWriter writer = new PrintWriter(buffer);
          chain.doFilter(
              in,
              new HttpServletResponseWrapper((HttpServletResponse) out) {
                @Override
                public PrintWriter getWriter() {
                  return writer;
                }
              });
          out.getWriter().print("<" + buffer + ">");
        };
    server =
        container.start(
            Container.Site.PLAIN,
            context -> {
              context.addFilter("buffer", buffering).addMappingForUrlPatterns(null, false, "/*");
              new MishapFilter(Mishap.create()).register(context);
              routes.addTo(context);
            });
    Wire wire =
        server.wire(
            routes.add(
                (in, out) -> {
                  out.getWriter().append("page").close();
                  out.setHeader("X-Committed", "" + out.isCommitted());
                }));
    assertThat(wire.body() + wire.header("X-Committed")).isEqualTo("<page>false");
  }
}
