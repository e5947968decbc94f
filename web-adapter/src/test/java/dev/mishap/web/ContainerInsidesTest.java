package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletRegistration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the filter reaches in each container, and what happens once a new version has moved it. */
public class ContainerInsidesTest {
  @ParameterizedTest
  @EnumSource
  void allThatIsNeededIsThere(Container container) throws Exception {
    assertThat(observe(container.name()))
        .containsExactly(
            "page: 404 own page",
            "page: 404 own page",
            "late failure: cut",
            "late failure: cut",
            "too large: 413",
            "success: 299");
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({
    "TOMCAT, getCoyoteResponse;findErrorPages;resetError, cut",
    "JETTY, getEndPoint;_errorPageList, cut",
    "UNDERTOW, getExchange;getErrorPages;getManagedFilter, whole"
  })
  void eachLossIsWarnedOfOnceAndRequestsAreStillAnswered(
      String container, String renamed, String late) throws Exception {
    ChildJvm.Result result = new ChildJvm(ContainerInsidesTest.class).run(container, renamed);
    assertThat(result.out().lines())
        .as(result.err())
        .contains("page: 404 own page", "late failure: " + late, "success: 299")
        .filteredOn(line -> line.startsWith("warning: "))
        .doesNotHaveDuplicates()
        .anyMatch(line -> line.contains("An aborted transfer is ended by an exception"))
        .anyMatch(line -> line.contains("Declared error pages are chosen by status only"));
    assertThat(result.out()).contains(renamed.split(";", -1));
  }

  @Tag("ci")
  @Test
  void uploadOverALimitIsStillTheClientsFaultIfTheContainerSaysItInOtherWords() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(ContainerInsidesTest.class).run("JETTY", "file size exceeded");
    assertThat(result.out()).as(result.err()).contains("too large: 400");
  }

  public static void main(String[] args) throws Exception {
    try (RenamingLoader loader = new RenamingLoader(List.of(args[1].split(";", -1)))) {
      Thread.currentThread().setContextClassLoader(loader);
      Object lines =
          loader
              .loadClass(ContainerInsidesTest.class.getName())
              .getMethod("observe", String.class)
              .invoke(null, args[0]);
      ((List<?>) lines).forEach(System.out::println);
    }
    System.exit(0);
  }

  /** Returns what callers got, and then the filter's warnings. */
  public static List<String> observe(String container) throws Exception {
    LogCapture log = new LogCapture();
    log.beforeEach(null);
    Routes routes = new Routes();
    String page = routes.add((in, out) -> out.getWriter().print("own page"));
    String missing = routes.add((in, out) -> out.sendError(404));
    String late =
        routes.add(
            (in, out) -> {
              out.getWriter().append("half").flush();
              throw new IllegalStateException();
            });
    String upload = routes.add((in, out) -> in.getParts());
    Mishap mishap = Mishap.builder().set("mishap.pages.container", "404").build();
    List<String> seen = new ArrayList<>();
    try (Container.Running server =
        Container.valueOf(container)
            .start(
                Container.Site.PLAIN.withPages(Map.of(404, page)),
                context -> {
                  new MishapFilter(mishap).register(context);
                  routes.addTo(context);
                  ((ServletRegistration.Dynamic) context.getServletRegistration("routes"))
                      .setMultipartConfig(new MultipartConfigElement("", 10, -1, 0));
                })) {
      for (Wire wire : List.of(server.wire(missing), server.wire(missing))) {
        seen.add("page: " + wire.status() + " " + wire.body());
      }
      for (int i = 0; i < 2; i++) {
        seen.add("late failure: " + (server.wire(late).whole() ? "whole" : "cut"));
      }
      String part =
          "--b\r\nContent-Disposition: form-data; name=a; filename=a\r\n\r\n%s\r\n--b--\r\n"
              .formatted("x".repeat(100));
      String type = "multipart/form-data; boundary=b";
      seen.add(
          "too large: " + server.send("POST", upload, part, "Content-Type", type).statusCode());
      seen.add("success: " + server.get(Wire.PING).statusCode());
    } finally {
      log.afterEach(null);
    }
    log.messages().stream()
        .filter(message -> message.startsWith("Mishap cannot reach"))
        .forEach(message -> seen.add("warning: " + message));
    return seen;
  }
}
