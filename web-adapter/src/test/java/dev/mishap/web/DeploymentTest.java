package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.Filter;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.WebApplicationException;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DeploymentTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @EnumSource(names = "UNDERTOW", mode = EnumSource.Mode.EXCLUDE)
  void warNeedsOnlyWebXmlAndLeavesNothingBehind(Container container, @TempDir Path folder)
      throws Exception {
    Path war = folder.resolve("shop.war");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(war))) {
      add(
          out,
          "WEB-INF/web.xml",
          """
          <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="true">
            <filter>
              <filter-name>mishap</filter-name>
              <filter-class>dev.mishap.web.MishapFilter</filter-class>
              <init-param><param-name>mishap.storm.cap</param-name><param-value>1</param-value></init-param>
            </filter>
            <filter-mapping><filter-name>mishap</filter-name><url-pattern>/*</url-pattern></filter-mapping>
          </web-app>
          """);
      add(out, "WEB-INF/classes/mishap.properties", "mishap.pages.variable.site=Teapots");
      add(
          out,
          "WEB-INF/classes/mishap/pages/404.html",
          "{{site}} at {{basePath}} has no such page");
    }
    Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
    try (Container.Running server = container.deploy(war)) {
      for (int i = 0; i < 3; i++) {
        assertThat(server.get("/shop/nowhere", "Accept", "text/html").body())
            .isEqualTo("Teapots at /shop has no such page");
      }
      assertThat(ownThreads()).isNotEmpty();
    }
    assertThat(ownThreads()).isEmpty();
    assertThat(log.text()).contains("failed 2 more times");
    assertThat(Thread.getDefaultUncaughtExceptionHandler()).isSameAs(before);
  }

  @ParameterizedTest
  @EnumSource
  void failedStartUpAnswers503(Container container) throws Exception {
    try (Container.Running server =
        container.start(
            Container.Site.PLAIN,
            context ->
                MishapFilter.unavailable(Mishap.create(), new IOException("no database"))
                    .register(context))) {
      String startUp = Fixtures.idIn(log.only().getFormattedMessage());
      HttpResponse<String> response = server.get("/anything");
      assertThat(response.statusCode()).isEqualTo(503);
      assertThat(response.body()).doesNotContain("database");
      assertThat(log.messages().get(1)).contains(Fixtures.idIn(response.body()), startUp);
    }
  }

  @ParameterizedTest
  @EnumSource
  void failureOfAnEarlierFilterIsAnsweredInTheErrorDispatch(Container container) throws Exception {
    try (Container.Running server =
        container.start(
            context -> {
              context
                  .addFilter(
                      "earlier",
                      (Filter)
                          (in, out, chain) -> {
                            throw HttpException.conflict("Taken");
                          })
                  .addMappingForUrlPatterns(null, false, "/*");
              new MishapFilter(Mishap.create()).register(context);
              new Routes().addTo(context);
            })) {
      log.clear();
      HttpResponse<String> response = server.get("/do/x");
      assertThat(response.statusCode()).isEqualTo(409);
      assertThat(log.only().getFormattedMessage())
          .contains(Fixtures.idIn(response.body()), "GET /do/x");
    }
  }

  @jakarta.ws.rs.Path("{what}")
  public static class Resource {
    @GET
    public String get(@PathParam("what") String what) {
      return switch (what) {
        case "jaxrs" -> throw new WebApplicationException(418);
        case "ours" -> throw HttpException.gone("Sold");
        default -> "fine";
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void jerseyWorksBehindTheFilter(Container container) throws Exception {
    try (Container.Running server =
        container.start(
            context -> {
              new MishapFilter(Mishap.create()).register(context);
              context
                  .addServlet("jersey", new ServletContainer(new ResourceConfig(Resource.class)))
                  .addMapping("/*");
            })) {
      assertThat(server.get("/ok").body()).isEqualTo("fine");
      for (Map.Entry<String, Integer> expected :
          Map.of("/jaxrs", 418, "/ours", 410, "/no/such", 404).entrySet()) {
        log.clear();
        HttpResponse<String> response = server.get(expected.getKey());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(expected.getValue());
        assertThat(log.only().getFormattedMessage()).contains(Fixtures.idIn(response.body()));
      }
    }
  }

  private static List<String> ownThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("mishap-"))
        .toList();
  }

  private static void add(JarOutputStream out, String name, String text) throws IOException {
    out.putNextEntry(new ZipEntry(name));
    out.write(text.getBytes(UTF_8));
  }
}
