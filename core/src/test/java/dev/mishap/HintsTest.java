package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.acme.Orders;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.snapshot.SnapshotOptions;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.EOFException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class HintsTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private static String hints(Mishap.Builder builder, Throwable thrown) {
    return Http.json(
            builder.debug(true).build().handle(new RuntimeException("outer", thrown), Http.JSON))
        .at("/debug/hints")
        .toString();
  }

  @Test
  void exceptionWithoutFramesIsExplainedAndItsWrapperIsNotBlamed() {
    Throwable hot = new NullPointerException();
    assertThat(hints(Mishap.builder(), hot)).doesNotContain("OmitStackTrace");
    hot.setStackTrace(new StackTraceElement[0]);
    assertThat(hints(Mishap.builder(), hot)).contains("-XX:-OmitStackTraceInFastThrow");

    Throwable wrapper = new ExecutionException(hot);
    wrapper.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement("org.springframework.Servlet", "process", "Servlet.java", 1),
          new StackTraceElement("com.acme.Filter", "doFilter", "Filter.java", 2)
        });
    Masker masker = new Masker(List.of(), List.of());
    SnapshotOptions options =
        new SnapshotOptions(
            9, 9, 99, () -> masker, name -> name.startsWith("com.acme."), List.of(), false);
    assertThat(TraceOutline.of(new Snapshot(wrapper, List.of(), options).top()).focus())
        .asString()
        .contains("Servlet.process");
  }

  static Stream<Arguments> failures() throws Exception {
    Throwable inUse;
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      inUse =
          catchThrowable(
              () ->
                  new ServerSocket(taken.getLocalPort(), 1, InetAddress.getLoopbackAddress())
                      .close());
    }
    byte[] future = {(byte) 0xca, (byte) 0xfe, (byte) 0xba, (byte) 0xbe, 0, 0, 0, (byte) 143, 0, 0};
    class Loader extends ClassLoader {
      void define() {
        defineClass("Later", future, 0, future.length);
      }
    }
    return Stream.of(
        Arguments.of(inUse, "port is in use"),
        Arguments.of(
            catchThrowable(
                () -> new Socket(InetAddress.getLoopbackAddress(), Fixtures.freePort()).close()),
            "Nothing accepted"),
        Arguments.of(
            new UnknownHostException("db.invalid: Name or service not known"),
            "db.invalid does not resolve"),
        Arguments.of(
            catchThrowable(() -> Class.forName("com.acme.Absent")),
            "com.acme.Absent is not on the class path"),
        Arguments.of(
            new NoClassDefFoundError("Could not initialize class com.acme.Orders"),
            "static initializer"),
        Arguments.of(
            new NoSuchMethodError("'void org.slf4j.Logger.shout(java.lang.String)'"), "slf4j-api-"),
        Arguments.of(catchThrowable(new Loader()::define), "needs Java 99"),
        Arguments.of(
            new javax.net.ssl.SSLHandshakeException(
                "PKIX path building failed: unable to find valid certification path"),
            "does not trust"),
        Arguments.of(
            catchThrowable(() -> DriverManager.getConnection("jdbc:absent:shop").close()),
            "driver for jdbc:absent"),
        Arguments.of(
            catchThrowable(() -> String.class.getDeclaredField("value").setAccessible(true)),
            "--add-opens java.base/java.lang=ALL-UNNAMED"),
        Arguments.of(new OutOfMemoryError("Java heap space"), "MiB is full"),
        Arguments.of(catchThrowable(() -> Orders.recurse(0)), "stack overflowed"),
        Arguments.of(
            catchThrowable(() -> Files.readString(Path.of("absent.txt"))), "working directory"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void commonFailureHasAHint(Throwable thrown, String expected) {
    assertThat(hints(Mishap.builder(), thrown)).contains(expected);
  }

  @Test
  void providerThatThrowsDoesNotSilenceTheNext() {
    Mishap.Builder builder =
        Mishap.builder()
            .hints(
                thrown -> {
                  throw new IllegalStateException("broken provider");
                })
            .hints(
                thrown ->
                    thrown instanceof EOFException
                        ? new Hint("Cut short.", "Send it again.")
                        : null);
    assertThat(hints(builder, new EOFException())).isEqualTo("[\"Cut short. Send it again.\"]");
    assertThat(log.text()).contains("broken provider");
  }
}
