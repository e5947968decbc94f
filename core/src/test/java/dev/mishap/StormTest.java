package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Orders;
import dev.mishap.internal.report.StormLimiter;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StormTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private static final class Hands extends Clock {
    volatile Instant now = Instant.parse("2030-01-01T00:00:00Z");

    @Override
    public Instant instant() {
      return now;
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  private List<Boolean> traces() {
    return log.events().stream().map(event -> event.getThrowableProxy() != null).toList();
  }

  @Test
  void firstFewOfEachMinuteHaveATraceAndEveryIdLeadsToOne() {
    Hands clock = new Hands();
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
    clock.now = clock.now.plusSeconds(60);
    mishap.handle(Orders.failure("order 6"), Http.JSON);
    assertThat(traces()).containsExactly(true, true, true, false, false, true, true);
    String repeat = log.messages().get(4);
    assertThat(repeat).startsWith("Incident " + ids.get(4) + " repeats ");
    assertThat(log.messages().get(0)).contains("(fingerprint " + repeat.split("[ :]", -1)[3] + ")");
    String springBootsPrefix =
        "2030-01-01T00:00:00.000+01:00 ERROR 1234567 --- [shop-service] [io-8080-exec-10] dev.mishap                               : ";
    assertThat((springBootsPrefix + repeat + "\n").getBytes(UTF_8).length).isLessThanOrEqualTo(300);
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
                      storms.count(HexFormat.of().toHexDigits((long) i), true)
                          == StormLimiter.Verdict.FULL)
              .count());
    }
  }
}
