package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Checkout;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DebugRoutesTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @EnumSource
  void everyPortsIncidentsAreServedAndJsonLinksToItsPage(Container container) throws Exception {
    Mishap mishap = Mishap.builder().debug(true).build();
    assertThat(log.only().getFormattedMessage()).contains("debug mode is on");
    Routes routes = new Routes();
    try (Container.Running server =
        container.start(
            context -> {
              new MishapFilter(mishap).register(context);
              routes.addTo(context);
            })) {
      String oldest = mishap.report(new IOException("oldest"));
      for (int i = 0; i < 98; i++) {
        mishap.report(new IOException());
      }
      String queue =
          mishap
              .handle(new IOException("from a worker"), Channel.of(Channel.Kind.QUEUE, "orders"))
              .id();
      String json =
          server
              .send(
                  "POST",
                  routes.add(
                      (in, out) -> {
                        in.getSession().setAttribute("basket", "two teapots");
                        Checkout.run(in.getParameter("item"));
                      }),
                  "item=kettle&password=hunter2x",
                  "Content-Type",
                  "application/x-www-form-urlencoded",
                  "Cookie",
                  "sid=c00kievalue")
              .body();
      String link = new ObjectMapper().readTree(json).at("/debug/page").asText();
      assertThat(link).startsWith(server.url("/_mishap/"));
      assertThat(server.get(URI.create(link).getPath()).body())
          .contains("parseInt", "two teapots", "item=kettle", ">sid<")
          .doesNotContain("hunter2x", "c00kievalue");
      assertThat(server.get("/_mishap").body()).contains(queue).doesNotContain(oldest);
      assertThat(server.get("/_mishap/" + queue).body()).contains("from a worker");
      assertThat(server.get("/_mishap/" + oldest).statusCode()).isEqualTo(404);
      assertThat(server.get("/_mishap/pom.xml").statusCode()).isEqualTo(404);
      assertThat(log.messages()).filteredOn(message -> message.contains("debug mode")).hasSize(1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void urlsOnTheDebugPageAreEncoded(Container container) throws Exception {
    Mishap mishap = Mishap.builder().debug(true).build();
    try (Container.Running server =
        container.start(
            Container.Site.PLAIN.at("/café"),
            context -> {
              new MishapFilter(mishap).register(context);
              context
                  .addServlet(
                      "failing",
                      new HttpServlet() {
                        @Override
                        protected void doGet(HttpServletRequest in, HttpServletResponse out) {
                          throw new IllegalStateException();
                        }
                      })
                  .addMapping("/*");
            })) {
      String json = server.wire("/caf%C3%A9/a%20b%C3%A9?q={x}|%20").body();
      String link = new ObjectMapper().readTree(json).at("/debug/page").asText();
      assertThat(link).startsWith("http://localhost/caf%C3%A9/_mishap/");
      assertThat(server.get(URI.create(link).getRawPath()).body().replace("&#x3D;", "="))
          .contains("http://localhost/caf%C3%A9/a%20b%C3%A9?q=%7Bx%7D%7C%20");
    }
  }
}
