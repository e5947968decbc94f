package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import com.acme.Orders;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThrowablesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir static Path crashes;

  /** Returns what every renderer makes of a throwable, in both modes. */
  private static List<String> answers(Throwable thrown, boolean debug) {
    List<Channel> channels = new ArrayList<>(Http.ALL);
    channels.add(Channel.of(Channel.Kind.CLI, "shop"));
    return channels.stream()
        .map(
            channel ->
                Mishap.builder()
                    .debug(debug)
                    .set("mishap.crash.folder", crashes.toString())
                    .build()
                    .handle(thrown, channel)
                    .body())
        .toList();
  }

  @Test
  void cycleIsMarked() {
    RuntimeException a = new RuntimeException("A");
    a.addSuppressed(new RuntimeException("B", a));
    assertThat(answers(a, true))
        .allMatch(body -> body.toLowerCase(Locale.ROOT).contains("circular"));
    assertThat(log.text()).contains("CIRCULAR REFERENCE");
  }

  @Test
  void deepChainIsCutWithItsRootKept() {
    Throwable chain = new IOException("the root");
    for (int i = 0; i < 10_000; i++) {
      chain = new RuntimeException("link " + i, chain);
    }
    assertThat(answers(chain, true))
        .allSatisfy(
            body ->
                assertThat(body)
                    .contains("the root", "link 9999", "9937 causes omitted")
                    .hasSizeLessThan(1 << 20));
    assertThat(log.text())
        .contains("java.io.IOException: the root", "9937 causes omitted")
        .doesNotContain("link 5000");
  }

  static class Treacherous extends RuntimeException {
    Treacherous() {
      super(new IOException("readable cause"));
    }

    @Override
    public String getMessage() {
      throw new IllegalStateException();
    }

    @SuppressWarnings("OverrideThrowableToString")
    @Override
    public String toString() {
      throw new AssertionError();
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      throw new StackOverflowError();
    }
  }

  @Test
  void accessorsThatThrowLeaveTheRestReadable() {
    assertThat(answers(new Treacherous(), true))
        .allSatisfy(body -> assertThat(body).contains("Treacherous", "readable cause"));
    assertThat(log.text()).contains("Treacherous", "readable cause");
  }

  @Test
  void noMessageAndNoFramesNeverShowNull() {
    RuntimeException bare = new RuntimeException();
    bare.setStackTrace(new StackTraceElement[0]);
    for (boolean debug : new boolean[] {true, false}) {
      assertThat(answers(bare, debug))
          .allSatisfy(
              body ->
                  assertThat(body.replaceAll("(?s)<script.*?</script>|nonce=\"[^\"]*\"", ""))
                      .containsPattern(Fixtures.ID)
                      .doesNotContainPattern("(?<!/dev/)\\bnull\\b"));
    }
    assertThat(log.messages()).noneMatch(message -> message.contains("null"));
  }

  @Test
  void snapshotDoesNotChangeWhenAnotherThreadAddsSuppressed() {
    RuntimeException thrown = new RuntimeException();
    List<Integer> seen = new ArrayList<>();
    Mishap.builder()
        .push(
            Stage.REPORT,
            incident -> {
              seen.add(incident.failure().suppressed().size());
              CompletableFuture.runAsync(() -> thrown.addSuppressed(new IOException("latecomer")))
                  .get();
              seen.add(incident.failure().suppressed().size());
              return Flow.CONTINUE;
            })
        .build()
        .report(thrown);
    assertThat(seen).containsExactly(0, 0);
    assertThat(log.text()).doesNotContain("latecomer");
  }

  @Test
  void hugeMessageIsCutAndMarked() {
    assertThat(answers(new RuntimeException("x".repeat(5_000_000)), true))
        .allSatisfy(body -> assertThat(body).contains("5000000").hasSizeLessThan(300_000));
    assertThat(log.text()).contains("[cut: 5000000 characters in all]").hasSizeLessThan(200_000);
  }

  @Test
  void hostileTextStaysText() throws Exception {
    for (boolean debug : new boolean[] {true, false}) {
      List<String> bodies =
          answers(
              new HttpException(400, Fixtures.HOSTILE, new IOException(Fixtures.HOSTILE))
                  .withContext(Fixtures.HOSTILE, Fixtures.HOSTILE),
              debug);
      assertThat(bodies)
          .allSatisfy(
              body -> {
                assertThat(UTF_8.newEncoder().canEncode(body)).isTrue();
                assertThat(body).doesNotContain("\0", "\u001b", "\r");
              });
      assertThat(new ObjectMapper().readTree(bodies.get(0)).get("detail").asText())
          .startsWith("<script>alert('x')</script> café");
      assertThat(bodies.get(1)).doesNotContain("<script>alert");
      assertThat(xml(bodies.get(2)).getElementsByTagName("detail").item(0).getTextContent())
          .startsWith("<script>alert('x')</script> café");
      assertThat(bodies.subList(3, 5)).noneMatch(body -> body.contains("\nFORGED"));
    }
    Mishap.create()
        .report(new RuntimeException(Fixtures.HOSTILE, new IOException(Fixtures.HOSTILE)));
    assertThat(log.text()).contains("FORGED").doesNotContain("\nFORGED", "\r", "\u001b", "\0");
  }

  @Property(seed = "2", tries = 200)
  void anyMessageGivesWellFormedJsonAndXml(@ForAll @Size(max = 40) List<Character> characters)
      throws Exception {
    String message = "m" + characters.stream().map(String::valueOf).collect(Collectors.joining());
    Mishap mishap = Mishap.builder().skip(Throwable.class).build();
    String json =
        Http.json(mishap.handle(HttpException.badRequest(message), Http.JSON))
            .get("detail")
            .asText();
    assertThat(
            xml(mishap.handle(HttpException.badRequest(message), Http.XML).body())
                .getElementsByTagName("detail")
                .item(0)
                .getTextContent())
        .isEqualTo(json);
  }

  @Test
  void productionAnswersHoldNothingInternal() {
    assertThat(answers(Orders.wrapped(), false).subList(0, 4))
        .allSatisfy(
            body ->
                assertThat(body)
                    .doesNotContain("Exception", "acme", ".java", "seven", "Cannot read", "java."));
  }

  @Test
  void exceptionFromAFutureStageIsMappedAsIfUnwrapped() {
    CompletableFuture<Object> future =
        CompletableFuture.supplyAsync(
            () -> {
              throw new Orders.NotFound("gone");
            });
    Mishap mishap = Mishap.builder().on(Orders.NotFound.class, rule -> rule.status(404)).build();
    assertThat(mishap.handle(catchThrowable(future::join), Http.JSON).status()).isEqualTo(404);
    assertThat(mishap.handle(catchThrowable(future::get), Http.JSON).status()).isEqualTo(404);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void appenderThatThrowsCostsOneLineOnStandardError(boolean error) {
    AppenderBase<ILoggingEvent> broken =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            if (error) {
              throw new OutOfMemoryError();
            }
            throw new IllegalStateException();
          }
        };
    broken.setContext(LogCapture.logger().getLoggerContext());
    broken.start();
    LogCapture.logger().addAppender(broken);
    List<Outcome> outcomes = new ArrayList<>();
    String err =
        Fixtures.standardErrorOf(
            () ->
                outcomes.add(
                    Mishap.create().handle(HttpException.serviceUnavailable("down"), Http.JSON)));
    assertThat(Http.json(outcomes.get(0)).get("status").asInt()).isEqualTo(503);
    assertThat(err).hasLineCount(1).contains(outcomes.get(0).id(), "down");
  }

  @Test
  void recursionIsFolded() {
    Outcome outcome =
        Mishap.builder()
            .debug(true)
            .build()
            .handle(catchThrowable(() -> Orders.recurse(0)), Http.JSON);
    assertThat(Http.json(outcome).at("/debug/exception/frames")).hasSizeLessThan(5);
    assertThat(outcome.body()).contains("1 frame above repeated");
  }

  private static org.w3c.dom.Document xml(String text) throws Exception {
    return javax.xml.parsers.DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }
}
