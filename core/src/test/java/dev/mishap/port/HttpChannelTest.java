package dev.mishap.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HttpChannelTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final Mishap mishap =
      Mishap.builder()
          .on(IOException.class, rule -> rule.status(502))
          .on(Rejected.class, rule -> rule.code("order.rejected"))
          .build();
  private final ClientFaults faults = new ClientFaults();

  private static final class Rejected extends Exception {
    private static final long serialVersionUID = 1L;

    Rejected(Throwable cause) {
      super(cause);
    }
  }

  private static final class UploadTooLargeException extends IOException {
    private static final long serialVersionUID = 1L;
  }

  private record Get(String rawPath, String basePath, Map<String, List<String>> all)
      implements HttpChannel.Request {
    @Override
    public String method() {
      return "GET";
    }

    @Override
    public String origin() {
      return "http://localhost:8080";
    }

    @Override
    public String rawQuery() {
      return "q=a|b";
    }

    @Override
    public Collection<String> headerNames() {
      return all.keySet();
    }

    @Override
    public List<String> headers(String name) {
      return all.getOrDefault(name, List.of());
    }

    @Override
    public String client() {
      throw new IllegalStateException("recycled");
    }
  }

  private Outcome handle(Throwable thrown) {
    log.clear();
    return HttpChannel.of(new Get("/orders", "", Map.of())).faults(faults).handle(mishap, thrown);
  }

  private String verdict(Throwable thrown) {
    return handle(thrown).status() + " " + log.only().getLevel();
  }

  @Test
  void requestIsDescribedWithoutItsCookiesValues() {
    Map<String, List<String>> headers = Map.of("Cookie", List.of("theme=dark; c2VjcmV0==", "id=7"));
    Channel channel =
        HttpChannel.of(new Get("/my%20shop/a+b%2", "//my shop/", headers)).committed().build();
    assertThat(channel.url()).isEqualTo("http://localhost:8080/my%20shop/a+b%252?q=a%7Cb");
    assertThat(channel.basePath()).isEqualTo("/my%20shop");
    assertThat(channel.path()).isEqualTo("/a+b%2");
    assertThat(channel.format()).isEqualTo(Format.NONE);
    assertThat(channel.details())
        .containsEntry("client", "[unreadable]")
        .containsEntry("response", "already committed");
    assertThat(channel.tables().get("Cookies").get()).hasToString("{theme=********, id=********}");
  }

  @Test
  void onlyWhatTheClientsOwnStreamsThrewIsItsFault() {
    assertThat(verdict(faults.writing(new IOException("Broken pipe")))).isEqualTo("400 DEBUG");
    assertThat(verdict(new IOException("Broken pipe"))).isEqualTo("502 ERROR");
    assertThat(verdict(new Rejected(faults.reading(new SocketTimeoutException()))))
        .isEqualTo("408 DEBUG");
    assertThat(verdict(faults.reading(new UploadTooLargeException()))).isEqualTo("413 INFO");
    assertThat(verdict(faults.parsing(new IOException("at com.acme.Order")))).isEqualTo("400 INFO");
    assertThat(handle(faults.parsing(new IOException("at com.acme.Order"))).body())
        .doesNotContain("acme");
  }

  @Test
  void inputFaultInAnExceptionOfTheApplicationsKeepsThatExceptionsRule() {
    Outcome outcome = handle(new Rejected(faults.parsing(new IOException(), 413)));
    assertThat(outcome.status() + " " + outcome.code()).isEqualTo("413 order.rejected");
  }

  @Test
  void misusedStreamsAreNotTheClientsFault() throws IOException {
    OutputStream broken = OutputStream.nullOutputStream();
    broken.close();
    byte[] three = new byte[3];
    assertThat(Stream.of(-1L, 3L, 2L, 0L))
        .map(
            length ->
                faults.left(catchThrowable(() -> faults.watch(broken, () -> length).write(three))))
        .containsExactly(true, true, false, false);
    InputStream cut = InputStream.nullInputStream();
    cut.close();
    InputStream body = faults.watch(cut);
    assertThat(faults.status(catchThrowable(body::read))).isEqualTo(400);
    body.close();
    assertThat(faults.status(catchThrowable(body::read))).isZero();
  }

  @Test
  void answerKeepsTheHeadersThatStillHold() {
    Outcome outcome = handle(new IllegalStateException());
    Map<String, List<String>> abandoned =
        Map.of(
            "etag", List.of("1"),
            "vary", List.of("Origin"),
            "Set-Cookie", List.of("a=1", "b=2"),
            "Cache-Control", List.of("max-age=60"));
    assertThat(AnswerHeaders.of(outcome, abandoned))
        .doesNotContainKey("ETag")
        .containsEntry("Vary", List.of("Origin", "Accept"))
        .containsEntry("set-cookie", List.of("a=1", "b=2"))
        .containsEntry("Cache-Control", List.of("no-store"))
        .containsEntry("Content-Type", List.of("application/problem+json"));
    assertThat(AnswerHeaders.forPage(outcome, abandoned))
        .doesNotContainKeys("Content-Type", "X-Content-Type-Options");
    assertThat(AnswerHeaders.ids(outcome)).isEqualTo(Map.of("Incident-Id", outcome.id()));
  }
}
