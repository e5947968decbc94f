package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Failures in an async cycle, of which the application's own listeners must hear. */
class AsyncFailureTest extends FilteredServer {
  private enum Thrower {
    SERVLET,
    DISPATCH,
    TASK,
    READ_LISTENER,
    WRITE_LISTENER
  }

  private interface Reaction {
    void to(AsyncContext async, HttpServletResponse out) throws IOException;
  }

  private static final Reaction OWN_ANSWER =
      (async, out) -> {
        out.setStatus(502);
        out.getOutputStream().print("mine");
        async.complete();
      };

  private final List<String> heard = new CopyOnWriteArrayList<>();

  @Test
  void listenersOwnAnswerStandsAndTheFailureIsLogged() throws Exception {
    start();
    try (Container.Running bare = startBare()) {
      assertThat(post(bare, failing(Thrower.SERVLET, false, OWN_ANSWER)).body()).isEqualTo("mine");
    }
    for (Thrower thrower : Thrower.values()) {
      Wire wire = post(server, failing(thrower, false, OWN_ANSWER));
      assertThat(wire.status() + wire.body()).as("%s", thrower).isEqualTo("502mine");
      assertLoggedOnce("ERROR");
    }
  }

  @Test
  void listenerMayDispatchToAPage() throws Exception {
    start();
    String page = routes.add((in, out) -> out.getOutputStream().print("page"));
    Wire wire = post(server, failing(Thrower.SERVLET, false, (async, out) -> async.dispatch(page)));
    assertThat(wire.body()).isEqualTo("page");
    assertLoggedOnce("ERROR");
  }

  @Test
  void listenerThatOnlyCleansUpLeavesTheAnswerToMishap() throws Exception {
    start();
    for (Thrower thrower : Thrower.values()) {
      for (Reaction reaction : cleanUps()) {
        assertAnswer(post(server, failing(thrower, false, reaction)), 500, "ERROR");
      }
    }
  }

  @Test
  void listenerThatCleansUpCannotMakeACutTransferLookWhole() throws Exception {
    start();
    for (Thrower thrower : Thrower.values()) {
      for (Reaction reaction : cleanUps()) {
        Wire wire = post(server, failing(thrower, true, reaction));
        assertThat(wire.body()).as("%s", thrower).isEqualTo("first");
        assertThat(wire.whole()).as("%s", thrower).isFalse();
        assertLoggedOnce("ERROR");
      }
    }
  }

  @Test
  void callbackThatCompletesInAFinallyBlockStillFails() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              AsyncContext async = in.startAsync();
              async.addListener(new Told(() -> {}));
              listen(
                  in,
                  async,
                  () -> {},
                  () -> {
                    try (ServletOutputStream stream = out.getOutputStream()) {
                      stream.print("half");
                      throw new IllegalStateException();
                    } finally {
                      async.complete();
                    }
                  },
                  () -> {});
            });
    assertAnswer(post(server, path), 500, "ERROR");
  }

  @Test
  void cutUploadIsToldOnceAndIsTheClientsFault() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              AsyncContext async = in.startAsync();
              async.addListener(new Told(() -> {}));
              listen(in, async, () -> heard.add("data"), () -> heard.add("all"), async::complete);
            });
    try (Socket socket = server.open(request(path, 100))) {
      await().until(() -> heard.contains("data"));
      socket.shutdownOutput();
      Wire.readToEnd(socket);
    }
    await().until(() -> heard.contains("complete"));
    assertThat(heard).containsOnlyOnce("io error").doesNotContain("all");
    assertThat(log.events()).as(log.text()).allMatch(event -> event.getLevel() == Level.DEBUG);
  }

  @Test
  void taskThatCompletesMakesTheContainerWarnOfNothing() throws Exception {
    start();
    String path =
        routes.add(
            (in, out) -> {
              AsyncContext async = in.startAsync();
              async.start(async::complete);
            });
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    ListAppender<ILoggingEvent> all = new ListAppender<>();
    all.start();
    root.addAppender(all);
    try {
      for (int i = 0; i < 200; i++) {
        assertThat(server.get(path).statusCode()).isEqualTo(200);
      }
    } finally {
      root.detachAppender(all);
    }
    assertThat(all.list).noneMatch(event -> event.getLevel().isGreaterOrEqual(Level.WARN));
  }

  private static List<Reaction> cleanUps() {
    return List.of(
        (async, out) -> {},
        (async, out) -> async.complete(),
        (async, out) -> {
          out.getOutputStream().close();
          async.complete();
        });
  }

  /** Also checks that each listener heard of the failure once, and of nothing else but the end. */
  private Wire post(Container.Running to, String path) throws IOException {
    heard.clear();
    try (Socket socket = to.open(request(path, 4))) {
      Wire wire = Wire.parse(Wire.readOne(socket));
      await(path + " " + wire)
          .pollInterval(Duration.ofMillis(5))
          .untilAsserted(() -> assertThat(heard).contains("complete"));
      assertThat(heard).containsOnlyOnce("error").doesNotHaveDuplicates().doesNotContain("all");
      return wire;
    }
  }

  private static String request(String path, int length) {
    return "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\nbody"
        .formatted(path, length);
  }

  /** Returns a route that throws, and whose nearest listener reacts. */
  private String failing(Thrower thrower, boolean committed, Reaction reaction) {
    String target = routes.throwing(new IllegalStateException());
    return routes.put(
        target + "/" + thrower,
        (in, out) -> {
          AsyncContext async = in.startAsync();
          Step react = () -> reaction.to(async, out);
          Step fail =
              () -> {
                throw new IllegalStateException();
              };
          async.addListener(new Told(thrower.name().endsWith("LISTENER") ? () -> {} : react));
          if (committed) {
            out.getOutputStream().print("first");
            out.flushBuffer();
          }
          switch (thrower) {
            case SERVLET -> fail.run();
            case DISPATCH -> async.dispatch(target);
            case TASK ->
                async.start(
                    () -> {
                      throw new IllegalStateException();
                    });
            case READ_LISTENER -> listen(in, async, fail, () -> heard.add("all"), react);
            case WRITE_LISTENER ->
                out.getOutputStream()
                    .setWriteListener(
                        new WriteListener() {
                          @Override
                          public void onWritePossible() throws IOException {
                            fail.run();
                          }

                          @Override
                          public void onError(Throwable thrown) {
                            hear("io error", react);
                          }
                        });
          }
        });
  }

  private void listen(HttpServletRequest in, AsyncContext async, Step data, Step all, Step error)
      throws IOException {
    async.setTimeout(0);
    ServletInputStream stream = in.getInputStream();
    stream.setReadListener(
        new ReadListener() {
          @Override
          public void onDataAvailable() throws IOException {
            boolean more = true;
            while (more) {
              more = stream.isReady() && stream.read() >= 0;
            }
            data.run();
          }

          @Override
          public void onAllDataRead() throws IOException {
            all.run();
          }

          @Override
          public void onError(Throwable thrown) {
            hear("io error", error);
          }
        });
  }

  private void hear(String event, Step step) {
    heard.add(event);
    try {
      step.run();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private interface Step {
    void run() throws IOException;
  }

  private final class Told implements AsyncListener {
    private final Step onError;

    Told(Step onError) {
      this.onError = onError;
    }

    @Override
    public void onError(AsyncEvent event) {
      hear("error", onError);
    }

    @Override
    public void onComplete(AsyncEvent event) {
      heard.add("complete");
    }

    @Override
    public void onTimeout(AsyncEvent event) {
      heard.add("time-out");
    }

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }
}
