package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The error pages that an application has declared to its container. */
class ErrorPagesTest extends FilteredServer {
  private static final String HTML = "Accept: text/html";

  @Test
  void singlePageApplicationGetsItsIndexForEveryUnknownPath(@TempDir Path files) throws Exception {
    Files.writeString(files.resolve("index.html"), "<div id=app></div>");
    builder.set("mishap.pages.container", "404");
    start(pages(Map.of(404, "/index.html")).withFiles(files), context -> {});
    assertThat(log.events()).isEmpty();
    for (String path : List.of("/orders/7", routes.throwing(HttpException.notFound("No order")))) {
      for (String header :
          List.of(HTML, "Range: bytes=0-3", "If-Modified-Since: Fri, 01 Jan 2100 00:00:00 GMT")) {
        Wire wire = server.wire(path, header);
        assertThat(wire.status() + wire.body()).isEqualTo("404<div id=app></div>");
        assertThat(wire.header("Content-Type")).startsWith("text/html");
        assertThat(wire.reused()).isTrue();
        assertThat(log.only().getFormattedMessage()).contains(wire.header("Incident-Id"));
        log.clear();
      }
    }
    assertThat(server.send("POST", routes.throwing(HttpException.notFound("No")), "").body())
        .isEqualTo("<div id=app></div>");
    log.clear();
    assertAnswer(server.wire(routes.throwing(new IllegalStateException())), 500, "ERROR");
  }

  @Test
  void pageIsChosenByTypeThenStatusAndGetsTheStandardAttributes() throws Exception {
    builder.set("mishap.pages.container", "4xx, 5xx");
    builder.on(FileNotFoundException.class, rule -> rule.status(410));
    start(
        pages(
            Map.of(
                IOException.class,
                page("type"),
                409,
                page("status"),
                Container.Site.ANY,
                page("any"))),
        context -> {
          Filter marking =
              (in, out, chain) -> {
                ((HttpServletResponse) out).setHeader("X-Error-Filter", "ran");
                chain.doFilter(in, out);
              };
          context
              .addFilter("errors", marking)
              .addMappingForUrlPatterns(EnumSet.of(DispatcherType.ERROR), true, "/*");
        });
    String missing = "class java.io.FileNotFoundException java.io.FileNotFoundException: a.txt";
    assertPage(routes.throwing(new FileNotFoundException("a.txt")), "type 410 a.txt " + missing);
    assertPage(
        routes.throwing(new ServletException(new FileNotFoundException("a.txt"))),
        "type 410 a.txt " + missing);
    assertPage(routes.add((in, out) -> out.sendError(409, "Taken")), "status 409 Taken null null");
    assertPage(routes.add((in, out) -> out.sendError(500, "Oh")), "any 500 Oh null null");
    String bug = "any 500 bug class java.lang.Error java.lang.Error: bug";
    Runnable failing =
        () -> {
          throw new Error("bug");
        };
    assertPage(
        routes.add(
            (in, out) -> {
              out.setContentLength(9999);
              out.getOutputStream().print("half");
              failing.run();
            }),
        bug);
    assertPage(routes.add((in, out) -> in.startAsync().start(failing)), bug);
    String title = container == Container.TOMCAT ? "" : "Service Unavailable";
    assertPage(
        routes.add((in, out) -> in.startAsync().setTimeout(50)), "any 503 " + title + " null null");
  }

  @Test
  void statusWithoutAMessageGivesThePageWhatItsContainerWould() throws Exception {
    builder.set("mishap.pages.container", "404");
    Container.Site site = pages(Map.of(404, page("missing")));
    String path = routes.add((in, out) -> out.sendError(404));
    start(site, context -> {});
    try (Container.Running bare = container.start(site, routes::addTo)) {
      String expected = bare.wire(path).body();
      assertThat(expected).startsWith("missing 404 ");
      assertThat(server.wire(path).body()).isEqualTo(expected);
    }
  }

  @Test
  void htmlHandsOverOnlyWhatABrowserWouldGet() throws Exception {
    builder.set("mishap.pages.container", "html");
    start(pages(Map.of(409, page("own"))), context -> {});
    String path = routes.throwing(HttpException.conflict("Taken"));
    assertAnswer(server.wire(path), 409, "INFO");
    assertThat(server.wire(path, HTML).body()).startsWith("own 409");
  }

  @Test
  void withoutAFittingOrWorkingPageMishapAnswersItself() throws Exception {
    builder.set("mishap.pages.container", "4xx, 5xx");
    String broken =
        routes.add(
            (in, out) -> {
              out.getWriter().print("half a page");
              throw new IllegalStateException("page is broken");
            });
    start(pages(Map.of(409, broken, 410, "/missing.html")), context -> {});
    assertAnswer(server.wire(routes.throwing(new IllegalStateException("private"))), 500, "ERROR");
    for (int status : new int[] {409, 410}) {
      RuntimeException failure = new HttpException(status, "No");
      Routes.Route inTask =
          (in, out) ->
              in.startAsync()
                  .start(
                      () -> {
                        throw failure;
                      });
      for (String path :
          List.of(routes.throwing(new HttpException(status, "No")), routes.add(inTask))) {
        log.clear();
        Wire wire = server.wire(path);
        assertThat(wire.status()).isEqualTo(status);
        assertThat(wire.body()).startsWith("{").contains(wire.header("Incident-Id"));
        assertThat(log.text()).contains("the error page /");
      }
    }
  }

  @Test
  void pageMayChangeTheStatusAndForwardToAView() throws Exception {
    builder.set("mishap.pages.container", "404");
    String view =
        routes.add(
            (in, out) -> {
              out.setContentType("text/html;charset=utf-8");
              out.getWriter().print("é");
            });
    String page =
        routes.add(
            (in, out) -> {
              out.setStatus(200);
              in.getRequestDispatcher(view).forward(in, out);
            });
    start(pages(Map.of(404, page)), context -> {});
    HttpResponse<String> response =
        server.get(
            routes.add(
                (in, out) -> {
                  out.getWriter().print("half");
                  out.sendError(404);
                }));
    assertThat(response.statusCode() + response.body()).isEqualTo("200é");
    assertLoggedOnce("INFO");
  }

  @Test
  void failureOfAnEarlierFilterIsLoggedAndReachesItsPage() throws Exception {
    Mishap mishap = builder.set("mishap.pages.container", "5xx").build();
    Filter failing =
        (in, out, chain) -> {
          throw new IllegalStateException("early");
        };
    server =
        container.start(
            pages(Map.of(500, page("own"))),
            context -> {
              context.addFilter("earlier", failing).addMappingForUrlPatterns(null, false, "/*");
              new MishapFilter(mishap).register(context);
              routes.addTo(context);
            });
    Wire wire = Wire.parse(server.raw("GET", "/do/x"));
    assertThat(wire.body()).startsWith("own 500").contains("IllegalStateException: early");
    assertThat(log.only().getFormattedMessage()).contains(wire.header("Incident-Id"));
  }

  @Test
  void unusedPagesAreNamedOnceAtStartUp() throws Exception {
    start(pages(Map.of(404, "/index.html")), context -> {});
    assertThat(log.only().getFormattedMessage()).contains("/index.html", "mishap.pages.container");
    assertLoggedOnce("WARN");
    assertAnswer(server.wire("/nowhere"), 404, "INFO");
  }

  @Test
  void noPagesNoWarning() throws Exception {
    start();
    assertThat(log.events()).isEmpty();
  }

  private static Container.Site pages(Map<Object, String> pages) {
    return Container.Site.PLAIN.withPages(pages);
  }

  private String page(String name) {
    return routes.add(
        (in, out) -> {
          PrintWriter writer = out.getWriter();
          writer.print(name);
          Stream.of(
                  "status_code",
                  "message",
                  "exception_type",
                  "exception",
                  "request_uri",
                  "servlet_name")
              .forEach(key -> writer.print(" " + in.getAttribute("jakarta.servlet.error." + key)));
          writer.print(" " + in.getDispatcherType());
        });
  }

  private void assertPage(String path, String start) throws IOException {
    Wire wire = Wire.parse(server.raw("GET", path));
    assertThat(wire.body()).as(log.text()).isEqualTo(start + " " + path + " routes ERROR");
    assertThat(wire.status()).hasToString(start.split(" ", -1)[1]);
    assertThat(wire.header("X-Error-Filter")).isEqualTo("ran");
    assertThat(wire.header("Incident-Id")).isNotEmpty();
    assertThat(log.only().getFormattedMessage()).contains(wire.header("Incident-Id"));
    log.clear();
  }
}
