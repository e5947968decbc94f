package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Serves the same requests with and without the filter. {@link KnownDifferences} has what may
 * differ. For a longer run, give {@code -Pci -Ddifferential.sequences=100000}, and {@code
 * -Ddifferential.seed} for other sequences.
 */
class DifferentialTest {
  private static final int FEW = 500;

  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @EnumSource
  void fewSequencesAgree(Container container) throws Exception {
    assertAgreement(new Twins(container), -FEW, FEW);
  }

  @Tag("ci")
  @ParameterizedTest
  @EnumSource
  void sequencesAgreeUnderAPlainMapping(Container container) throws Exception {
    assertAgreement(new Twins(container, false), -2 * FEW, FEW);
  }

  @Tag("ci")
  @ParameterizedTest
  @EnumSource
  void manySequencesAgree(Container container) throws Exception {
    assertAgreement(
        new Twins(container),
        Long.getLong("differential.seed", 0),
        Integer.getInteger("differential.sequences", 3000));
  }

  @Tag("ci")
  @ParameterizedTest
  @EnumSource(names = {"JETTY", "UNDERTOW"})
  void sequencesAgreeOnTheServlet60Api(Container container) throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Twins.class)
            .without("tomcat-embed-core")
            .without("jakarta.servlet-api")
            .withClassPath(Path.of("target/dependency/servlet-6.0.jar").toAbsolutePath())
            .run(container.name(), Integer.toString(FEW));
    assertThat(result.out()).as(result.err()).contains("No difference on Servlet API 6.0");
  }

  @Tag("ci")
  @Test
  void sequencesAgreeOnTomcat10() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Twins.class)
            .without("tomcat-embed-core")
            .without("jakarta.servlet-api")
            .withClassPath(Path.of("target/dependency/tomcat-10.jar").toAbsolutePath())
            .run(Container.TOMCAT.name(), Integer.toString(FEW));
    assertThat(result.out()).as(result.err()).contains("No difference on Servlet API 6.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORWARD", "RESET_BUFFER"})
  void clearingAnEmptyClosedResponseRenewsTheWriter(String clear) throws Exception {
    String calls = "0,WRAP:0,FORWARD:0,RETURN:0,PRINTLN:0,RETURN:0,%s:0,CHECK_ERROR:0";
    assertReplayAgrees(Container.UNDERTOW, calls.formatted(clear));
  }

  /** Undertow sends the declared length, and throws for the rest of some texts. */
  @ParameterizedTest
  @ValueSource(strings = {"APPEND", "WRITE_TEXT", "WRITE_CHARS", "WRITE_SUBSTRING"})
  void textCountsEvenIfItsWriteThrows(String write) throws Exception {
    String calls = "0,SET_LENGTH:0,%s:186,WRITER_CLOSE:0,FORWARD:0";
    assertReplayAgrees(Container.UNDERTOW, calls.formatted(write));
  }

  @Test
  @EnabledIfSystemProperty(named = "differential.replay", matches = ".+")
  void replayedSequenceAgrees() throws Exception {
    String[] parts = System.getProperty("differential.replay").split(",", 2);
    assertReplayAgrees(Container.valueOf(parts[0]), parts[1]);
  }

  @ParameterizedTest
  @EnumSource
  void containersOwnFilesAgree(Container container, @TempDir Path files) throws Exception {
    Files.writeString(files.resolve("small.txt"), "small");
    Files.writeString(files.resolve("large.txt"), "0123456789".repeat(20_000));
    Container.Site site = Container.Site.PLAIN.withFiles(files);
    Routes routes = new Routes();
    String forward =
        routes.add((in, out) -> in.getRequestDispatcher("/small.txt").forward(in, out));
    String include =
        routes.add((in, out) -> in.getRequestDispatcher("/large.txt").include(in, out));
    try (Container.Running bare = container.start(site, routes::addTo);
        Container.Running filtered =
            container.start(
                site,
                context -> {
                  new MishapFilter(Mishap.create()).register(context);
                  routes.addTo(context);
                })) {
      for (String path : List.of("/small.txt", "/large.txt", forward, include)) {
        for (String header :
            List.of(
                "Accept: */*",
                "Range: bytes=1-3",
                "If-Modified-Since: Fri, 01 Jan 2100 00:00:00 GMT")) {
          Wire expected = bare.wire(path, header);
          assertThat(expected.status()).isLessThan(400);
          assertThat(filtered.wire(path, header)).as(path + " " + header).isEqualTo(expected);
        }
      }
    }
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void nonBlockingEchoAgrees(Container container) throws Exception {
    Routes routes = new Routes();
    String path = routes.add((in, out) -> new Echo(in.startAsync()).start());
    String body = "0123456789".repeat(200_000);
    try (Container.Running bare = container.start(Container.Site.PLAIN, routes::addTo);
        Container.Running filtered =
            container.start(
                Container.Site.PLAIN,
                context -> {
                  new MishapFilter(Mishap.create()).register(context);
                  routes.addTo(context);
                })) {
      for (Container.Running server : List.of(bare, filtered)) {
        assertThat(Wire.brief(server.send("POST", path, body).body())).isEqualTo(Wire.brief(body));
      }
    }
    assertThat(log.events()).isEmpty();
  }

  /** Reads the whole body and then writes it back, both without blocking. */
  private static final class Echo implements ReadListener, WriteListener {
    private final AsyncContext async;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private ByteArrayInputStream unsent;

    Echo(AsyncContext async) {
      this.async = async;
    }

    void start() throws IOException {
      async.getResponse().getOutputStream().setWriteListener(this);
      async.getRequest().getInputStream().setReadListener(this);
    }

    @Override
    public void onDataAvailable() throws IOException {
      ServletInputStream in = async.getRequest().getInputStream();
      byte[] buffer = new byte[8192];
      while (!in.isFinished() && in.isReady()) {
        body.write(buffer, 0, Math.max(0, in.read(buffer)));
      }
      if (in.isFinished()) {
        // Undertow does not always make this call.
        onAllDataRead();
      }
    }

    @Override
    public synchronized void onAllDataRead() throws IOException {
      if (body.size() > 0) {
        unsent = new ByteArrayInputStream(body.toByteArray());
        body.reset();
        onWritePossible();
      }
    }

    @Override
    public synchronized void onWritePossible() throws IOException {
      ServletOutputStream out = async.getResponse().getOutputStream();
      while (unsent != null && out.isReady()) {
        if (unsent.available() == 0) {
          unsent = null;
          async.complete();
          return;
        }
        out.write(unsent.readNBytes(50_000));
      }
    }

    @Override
    public void onError(Throwable thrown) {}
  }

  private static void assertReplayAgrees(Container container, String calls) throws Exception {
    try (Twins twins = new Twins(container)) {
      assertThat(twins.difference(Sequence.parse(calls))).isEmpty();
    }
  }

  private static void assertAgreement(Twins twins, long seed, int count) throws Exception {
    try (twins) {
      assertThat(twins.firstDifference(seed, count)).isEmpty();
      assertThat(twins.failedWithoutTheFilter()).isLessThan(count / 10);
      System.out.printf(
          "%d sequences agree, and %d fail without the filter%n",
          count - twins.failedWithoutTheFilter(), twins.failedWithoutTheFilter());
    }
  }
}
