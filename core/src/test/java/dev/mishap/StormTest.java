package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import com.acme.Orders;
import dev.mishap.exception.TechnicalException;
import dev.mishap.internal.report.StormLimiter;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import dev.mishap.testing.SetClock;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StormTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private List<Boolean> traces() {
    return log.events().stream().map(event -> event.getThrowableProxy() != null).toList();
  }

  @Test
  void firstFewOfEachMinuteHaveATraceAndEveryIdLeadsToOne() {
    SetClock clock = new SetClock(Instant.parse("2030-01-01T00:00:00Z"));
    Mishap mishap = Mishap.builder().clock(clock).build();
    List<String> ids =
        IntStream.range(0, 5)
            .mapToObj(
                i ->
                    mishap
                        .handle(Orders.failure("order " + i), Http.JSON.at("/é".repeat(500)))
                        .id())
            .toList();
    mishap.handle(Orders.elsewhere("order 1"), Http.JSON);
    clock.advance(Duration.ofSeconds(60));
    mishap.handle(Orders.failure("order 6"), Http.JSON);
    assertThat(traces()).containsExactly(true, true, true, false, false, true, true);
    String repeat = log.messages().get(4);
    assertThat(repeat).startsWith("Incident " + ids.get(4) + " repeats ");
    assertThat(log.messages().get(0)).contains("(fingerprint " + repeat.split("[ :]", -1)[3] + ")");
  }

  @Test
  void twoThrowsInOneMethodEachGetATraceAndShareTheCap() {
    Mishap mishap =
        Mishap.builder().set("mishap.storm.traces", "1").set("mishap.storm.cap", "1").build();
    for (int i = 0; i < 6; i++) {
      mishap.report(either(i < 3));
    }
    mishap.flush();
    assertThat(traces()).containsExactly(true, false, true, false);
    String fingerprint = log.messages().get(1).split("[ :]", -1)[3];
    assertThat(log.messages().get(2)).endsWith("(fingerprint " + fingerprint + ")");
    assertThat(log.messages().get(3))
        .isEqualTo("Fingerprint " + fingerprint + " failed 3 more times, not logged");
  }

  private static RuntimeException either(boolean first) {
    if (first) {
      return new IllegalStateException("first");
    }
    return new IllegalStateException("second");
  }

  @Test
  void repeatKeepsAllButTheTrace() {
    Mishap mishap = Mishap.create();
    String id = "";
    for (int order = 1; order <= 9; order++) {
      Exception cause = new IOException("No answer for order " + order);
      id =
          mishap
              .handle(
                  new TechnicalException("PAY.FAILED", "Cannot charge\norder " + order, cause)
                      .withContext("order", order),
                  Channel.of(Channel.Kind.HTTP, "POST /pay"))
              .id();
    }
    ILoggingEvent last = log.events().get(8);
    assertThat(last.getThrowableProxy()).isNull();
    assertThat(last.getFormattedMessage().replaceFirst("repeats \\w{16}", "repeats F"))
        .isEqualTo(
            "Incident "
                + id
                + " repeats F: TechnicalException on POST /pay -> 503 PAY.FAILED: Cannot charge | order 9;"
                + " caused by IOException: No answer for order 9 {order=9}");
    assertThat(last.getKeyValuePairs().toString())
        .contains("status=\"503\"", "code=\"PAY.FAILED\"", "context.order=\"9\"");
  }

  @Test
  void repeatsPairsAreBoundedLinesAndNoDetailTakesThePlaceOfMishapsOwn() {
    Mishap mishap = Mishap.builder().set("mishap.storm.traces", "1").build();
    Channel channel = new Http("/pay", Map.of(), Map.of("status", "open"));
    for (int i = 0; i < 2; i++) {
      mishap.handle(
          new TechnicalException("PAY.DOWN", "x").withContext("note", "\u00e9\n".repeat(85)),
          channel);
    }
    assertThat(log.events().get(1).getKeyValuePairs())
        .allSatisfy(
            pair ->
                assertThat(pair.value.toString().getBytes(UTF_8))
                    .hasSizeLessThanOrEqualTo(256)
                    .doesNotContain((byte) '\n'))
        .filteredOn(pair -> pair.key.matches("status|context.note"))
        .extracting(pair -> pair.value.toString().substring(0, 3))
        .containsExactly("503", "\u00e9 |");
  }

  @Test
  void repeatKeepsMiddleCausesSuppressedExceptionsAndTheEndOfALongMessage() {
    Mishap mishap = Mishap.builder().set("mishap.storm.traces", "1").build();
    for (int i = 0; i < 2; i++) {
      Exception thrown =
          new IllegalStateException(
              "POST " + "1234567,".repeat(90) + " returned 40" + i,
              new IOException("line " + i, new NumberFormatException("empty")));
      thrown.addSuppressed(new IOException("rollback failed"));
      mishap.report(thrown);
    }
    assertThat(log.messages().get(1))
        .contains("POST 1234567", "...")
        .endsWith(
            " returned 401; suppressed IOException: rollback failed; caused by IOException: line 1;"
                + " caused by NumberFormatException: empty");
  }

  @Property(seed = "15", tries = 200)
  void repeatFitsItsLineAndNoLongPartCrowdsOutAShortOne(
      @ForAll @IntRange(max = 3000) int path,
      @ForAll @IntRange(max = 3000) int message,
      @ForAll @IntRange(max = 3000) int note,
      @ForAll("letters") String letter) {
    LogCapture capture = new LogCapture();
    capture.beforeEach(null);
    try {
      Mishap mishap = Mishap.builder().set("mishap.storm.traces", "1").build();
      for (int i = 0; i < 2; i++) {
        mishap.handle(
            new TechnicalException("PAY.FAILED", "Order 7 " + letter.repeat(message), null)
                .withContext("note", letter.repeat(note))
                .withContext("order", 7),
            Http.JSON.at("/pay/" + "x".repeat(path)));
      }
      String repeat = capture.messages().get(1);
      String springBootsPrefix =
          "2030-01-01T00:00:00.000+01:00 ERROR 1234567 --- [shop-service] [io-8080-exec-10] dev.mishap                               : ";
      assertThat((springBootsPrefix + repeat + "\n").getBytes(UTF_8)).hasSizeLessThanOrEqualTo(600);
      assertThat(repeat)
          .contains("/pay/", "503 PAY.FAILED: Order 7", "order=7}")
          .doesNotContain("\n");
      if (!repeat.contains(letter.repeat(Math.max(message, note))) && !letter.contains("\n")) {
        assertThat(repeat).contains("...");
      }
    } finally {
      capture.afterEach(null);
    }
  }

  @Provide
  Arbitrary<String> letters() {
    return Arbitraries.of("a", "é", "漢", "😀", "a\n");
  }

  @Test
  void fourMillionRepeatsAreCountedExactlyInASmallHeap() throws Exception {
    List<String> lines =
        new ChildJvm(Repeats.class)
            .option("-Xmx24m", "-XX:TieredStopAtLevel=4")
            .without("logback")
            .run()
            .err()
            .lines()
            .toList();
    long logged = lines.stream().filter(line -> line.startsWith("ERROR Incident")).count();
    long counted =
        lines.stream()
            .filter(line -> line.startsWith("WARN Fingerprint"))
            .mapToLong(line -> Long.parseLong(line.split(" ", -1)[4]))
            .sum();
    assertThat(logged).isEqualTo(13);
    assertThat(logged + counted).isEqualTo(4_000_000);
  }

  static class Repeats {
    public static void main(String[] args) {
      Mishap mishap =
          Mishap.builder().set("mishap.storm.cap", "10").set("mishap.storm.window", "1h").build();
      IntStream.range(0, 4_000_000).parallel().forEach(i -> mishap.report(Shared.FAILURE));
    }
  }

  @SuppressWarnings("StaticAssignmentOfThrowable") // Four million traces would only slow the test.
  static class Shared {
    static final RuntimeException FAILURE = Orders.failure("again");
  }

  @Test
  void millionFingerprintsFitInASixteenMiBHeap() throws Exception {
    assertThat(new ChildJvm(Distinct.class).option("-Xmx16m").run())
        .isEqualTo(new ChildJvm.Result(0, "1000000", ""));
  }

  static class Distinct {
    public static void main(String[] args) {
      StormLimiter storms =
          new StormLimiter(Clock.systemUTC(), Duration.ofHours(1), 1, 0, System.err::println);
      System.out.print(
          IntStream.range(0, 1_000_000)
              .filter(
                  i ->
                      storms.count(HexFormat.of().toHexDigits((long) i), i, true)
                          == StormLimiter.Verdict.FULL)
              .count());
    }
  }
}
