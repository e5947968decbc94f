package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the debug page says of a 404 or a 405. */
class UnmappedPathTest extends FilteredServer {
  private String page(String method, String path) throws Exception {
    return server.send(method, path, "", "Accept", "text/html").body();
  }

  @Test
  void onlyTheContainersRefusalSaysThatNothingIsMapped(@TempDir Path files) throws Exception {
    builder.debug(true);
    start(
        Container.Site.PLAIN.withFiles(files),
        context -> {
          context.addServlet("idle", new HttpServlet() {}).addMapping("/idle");
          Routes.addFilter(
              context,
              "wraps",
              (in, out, chain) ->
                  chain.doFilter(in, new HttpServletResponseWrapper((HttpServletResponse) out)));
        });
    assertThat(page("GET", "/nowhere"))
        .contains(">Nothing is mapped to GET /nowhere.<", "<title>No route", "spelling");
    assertThat(page("POST", "/idle")).contains(">Nothing is mapped to POST /idle.<", "this method");
    assertThat(server.get("/nowhere").body()).contains("Nothing is mapped to GET /nowhere.");

    assertThat(page("GET", routes.add((in, out) -> out.sendError(404, "No such order"))))
        .contains("sendError(404): No such order", "UnmappedPathTest.java")
        .doesNotContain("<title>No route");
    String forwards = routes.add((in, out) -> in.getRequestDispatcher("/gone").forward(in, out));
    assertThat(page("GET", forwards)).doesNotContain("<title>No route");
  }
}
