package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What a container does beside passing bodies along, compared with and without the filter. */
class ContainerServicesTest extends FilteredServer {
  private interface Probe {
    String of(Container.Running server) throws Exception;
  }

  @Test
  void optionsListsTheSameMethods() throws Exception {
    Filter wrapping =
        (in, out, chain) ->
            chain.doFilter(new HttpServletRequestWrapper((HttpServletRequest) in), out);
    String own = routes.add((in, out) -> out.setHeader("Allow", "TRACE, OPTIONS"));
    assertSame(
        context -> {
          context.addServlet("plain", new HttpServlet() {}).addMapping("/plain", "/wrapped");
          context.addFilter("wrapping", wrapping).addMappingForUrlPatterns(null, true, "/wrapped");
        },
        allowed("/plain"),
        allowed("/wrapped"),
        allowed(own));
  }

  @Test
  void sessionCallsFindAClosedResponseCommitted() throws Exception {
    assertSame(
        context -> {},
        afterClose((in, out) -> {}, (in, out) -> in.getSession()),
        afterClose((in, out) -> {}, (in, out) -> in.getSession(true)),
        afterClose((in, out) -> {}, (in, out) -> in.getSession(false)),
        afterClose((in, out) -> in.getSession(), (in, out) -> in.getSession()),
        afterClose((in, out) -> in.getSession(), (in, out) -> in.changeSessionId()),
        afterClose((in, out) -> {}, (in, out) -> in.authenticate(out)));
  }

  /** This is a difference that stays, and docs/web.md lists it. */
  @Test
  void onlyUndertowDeletesTheCookieOfASessionThatEndsAfterTheClose() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              HttpSession session = in.getSession();
              out.getWriter().append("body").close();
              session.invalidate();
            });
    try (Container.Running bare = startBare()) {
      assertThat(bare.wire(path).header("Set-Cookie")).isNotEmpty().doesNotContain("-1970 ");
      String cookie = server.wire(path).header("Set-Cookie");
      assertThat(cookie.contains("-1970 ")).as(cookie).isEqualTo(container == Container.UNDERTOW);
    }
  }

  @Test
  void closedResponseInvitesNoBody() throws Exception {
    assertSame(
        context -> {},
        afterClose((in, out) -> {}, (in, out) -> in.getInputStream(), "Expect: 100-continue"),
        afterClose((in, out) -> {}, (in, out) -> in.getReader(), "Expect: 100-continue"));
  }

  @Test
  void lookingAtTheSessionOnTheWayOutOfAFailureSendsNoHalf() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              in.getSession();
              try (var writer = out.getWriter()) {
                writer.print("half");
                throw new IllegalStateException();
              } finally {
                in.getSession();
              }
            });
    assertAnswer(server.wire(path), 500, "ERROR");
  }

  @Test
  void unavailableServletIsTakenOutOfService() throws Exception {
    AtomicInteger calls = new AtomicInteger();
    String path =
        routes.add(
            (in, out) -> {
              calls.incrementAndGet();
              throw new UnavailableException("Not now", 120);
            });
    start();
    for (int i = 0; i < 2; i++) {
      Wire wire = Wire.parse(server.raw("GET", path));
      assertThat(wire.status()).isEqualTo(503);
      assertThat(wire.header("Incident-Id")).isNotEmpty();
    }
    assertThat(calls).hasValue(1);
  }

  @Test
  void unavailableServletComesBack() throws Exception {
    start();
    String path = routes.throwing(new UnavailableException("Not now", 1));
    assertThat(Wire.parse(server.raw("GET", path)).status()).isEqualTo(503);
    await().until(() -> server.get(Wire.PING).statusCode() == 299);
  }

  @Test
  void forwardToAnotherApplicationIsAnsweredByThatApplicationsFilter() throws Exception {
    assumeThat(container).as("the others keep the wrappers").isEqualTo(Container.JETTY);
    routes.put("/other/do/fail", (in, out) -> out.sendError(409));
    String path =
        routes.add(
            (in, out) ->
                in.getServletContext()
                    .getContext("/other")
                    .getRequestDispatcher("/do/fail")
                    .forward(in, out));
    server =
        JettyServer.startTwo(
            context -> {
              new MishapFilter(Mishap.create()).register(context);
              routes.addTo(context);
            });
    assertAnswer(server.wire(path), 409, "INFO");
  }

  private static Probe allowed(String path) {
    return running -> Wire.parse(running.raw("OPTIONS", path)).header("Allow");
  }

  /** Tells what a call after a close does, and whether the client has the first session's id. */
  private Probe afterClose(Routes.Route before, Routes.Route after, String... headers) {
    return running -> {
      CompletableFuture<String> result = new CompletableFuture<>();
      List<String> ids = new ArrayList<>();
      String path =
          routes.add(
              (in, out) -> {
                before.serve(in, out);
                ids.add(in.getSession(false) == null ? "none" : in.getSession().getId());
                out.getWriter().append("body").close();
                try {
                  after.serve(in, out);
                  result.complete("passed");
                } catch (Exception e) {
                  result.complete(e.getClass().getName());
                }
              });
      try (Socket socket =
          running.open(
              "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\n%s\r\n"
                  .formatted(path, headers.length == 0 ? "" : headers[0] + "\r\n"))) {
        String call = result.get(20, TimeUnit.SECONDS);
        Wire wire = Wire.parse(Wire.readOne(socket));
        String cookie = wire.header("Set-Cookie");
        return "%s, %s, cookie: %s, of the first session: %s"
            .formatted(call, wire.status(), !cookie.isEmpty(), cookie.contains(ids.get(0)));
      }
    };
  }

  private void assertSame(Consumer<ServletContext> setup, Probe... probes) throws Exception {
    start(Container.Site.PLAIN, setup);
    try (Container.Running bare =
        container.start(Container.Site.PLAIN, setup.andThen(routes::addTo))) {
      for (int i = 0; i < probes.length; i++) {
        assertThat(probes[i].of(server)).as("probe %d", i).isEqualTo(probes[i].of(bare));
      }
    }
  }
}
