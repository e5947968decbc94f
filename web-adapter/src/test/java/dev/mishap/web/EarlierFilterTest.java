package dev.mishap.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.Filter;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Answers that must get past a filter which comes before Mishap's and replaces the stream. */
class EarlierFilterTest extends FilteredServer {
  private static final Routes.Route HALF =
      (in, out) -> {
        out.getOutputStream().print("private half");
        throw new IllegalStateException();
      };
  private static final Routes.Route NOTHING =
      (in, out) -> {
        throw new IllegalStateException();
      };

  private static final Filter BUFFERING =
      (in, out, chain) -> {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        chain.doFilter(in, new Diverted(out, () -> body));
        out.getOutputStream().write(body.toByteArray());
      };

  @Test
  void answerIsReadableBehindAFilterThatAnnouncesCompressionAtOnce() throws Exception {
    startBehind(compressing(true), Container.Site.PLAIN);
    for (Routes.Route route : List.of(NOTHING, HALF)) {
      assertAnswer(decoded(server.wire(routes.add(route))), 500, "ERROR");
    }
    assertThat(server.wire(routes.add(NOTHING)).reused()).isEqualTo(container != Container.TOMCAT);
  }

  @Test
  void answerIsReadableBehindAFilterThatAnnouncesCompressionLate() throws Exception {
    startBehind(compressing(false), Container.Site.PLAIN);
    for (Routes.Route route : List.of(NOTHING, HALF)) {
      assertAnswer(decoded(server.wire(routes.add(route))), 500, "ERROR");
    }
  }

  @Test
  void halfABodyThatAFilterCannotForgetIsNotSent() throws Exception {
    startBehind(BUFFERING, Container.Site.PLAIN);
    for (Routes.Route route : List.of(NOTHING, HALF)) {
      assertAnswer(server.wire(routes.add(route)), 500, "ERROR");
    }
  }

  @Test
  void answerFromInsideAForwardGetsPastAFilterThatBuffers() throws Exception {
    startBehind(BUFFERING, Container.Site.PLAIN);
    String target = routes.add((in, out) -> out.sendError(404));
    String path = routes.add((in, out) -> in.getRequestDispatcher(target).forward(in, out));
    assertAnswer(server.wire(path), 404, "INFO");
  }

  @Test
  void errorPageIsNotMixedWithSuchAHalf() throws Exception {
    builder.set("mishap.pages.container", "500");
    startBehind(BUFFERING, Container.Site.PLAIN.withPages(Map.of(500, "/container-error")));
    Wire wire = server.wire(routes.add(HALF));
    assertThat(wire.status() + wire.body()).isEqualTo("500The container's page");
    assertThat(wire.whole()).isTrue();
  }

  @Test
  void filterThatOnlyWatchesSeesTheAnswer() throws Exception {
    ByteArrayOutputStream seen = new ByteArrayOutputStream();
    startBehind(
        (in, out, chain) ->
            chain.doFilter(
                in,
                new Diverted(
                    out,
                    () ->
                        new OutputStream() {
                          @Override
                          public void write(int b) throws IOException {
                            seen.write(b);
                            out.getOutputStream().write(b);
                          }
                        })),
        Container.Site.PLAIN);
    Wire wire = server.wire(routes.add(HALF));
    assertAnswer(wire, 500, "ERROR");
    assertThat(seen.toString(UTF_8)).endsWith(wire.body());
  }

  private void startBehind(Filter earlier, Container.Site site) throws Exception {
    server =
        container.start(
            site,
            context -> {
              context
                  .addFilter("earlier", earlier)
                  .addMappingForUrlPatterns(null, false, "/do/1", "/do/2", "/do/3");
              new MishapFilter(builder.build()).register(context);
              routes.addTo(context);
            });
  }

  private static Filter compressing(boolean atOnce) {
    return (in, out, chain) -> {
      Runnable announce = () -> ((HttpServletResponse) out).setHeader("Content-Encoding", "gzip");
      if (atOnce) {
        announce.run();
      }
      Diverted diverted =
          new Diverted(
              out,
              () -> {
                if (!atOnce) {
                  announce.run();
                }
                return new GZIPOutputStream(out.getOutputStream());
              });
      chain.doFilter(in, diverted);
      diverted.getOutputStream().close();
    };
  }

  private static Wire decoded(Wire wire) throws IOException {
    if (wire.header("Content-Encoding").isEmpty()) {
      return wire;
    }
    byte[] body =
        new GZIPInputStream(new ByteArrayInputStream(wire.body().getBytes(ISO_8859_1)))
            .readAllBytes();
    return new Wire(wire.head(), new String(body, UTF_8), wire.whole(), wire.reused());
  }

  private interface Opener {
    OutputStream open() throws IOException;
  }

  /** Like many such wrappers, it knows nothing of reset or of the declared length. */
  private static final class Diverted extends HttpServletResponseWrapper {
    private final Opener opener;
    private OutputStream target;

    Diverted(ServletResponse response, Opener opener) {
      super((HttpServletResponse) response);
      this.opener = opener;
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
      if (target == null) {
        target = opener.open();
      }
      return new ServletOutputStream() {
        @Override
        public void write(int b) throws IOException {
          target.write(b);
        }

        @Override
        public void close() throws IOException {
          target.close();
        }

        @Override
        public boolean isReady() {
          return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {}
      };
    }
  }
}
