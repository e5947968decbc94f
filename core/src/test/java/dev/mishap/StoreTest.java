package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.mishap.inspect.Failure;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private static final Channel REQUEST = Channel.of(Channel.Kind.HTTP, "GET /");

  private record Store(BiConsumer<Incident, Supplier<Sample>> take) implements IncidentStore {
    @Override
    public void add(Incident incident, Supplier<Sample> sample) {
      take.accept(incident, sample);
    }

    @Override
    public void amend(Incident incident, Supplier<Sample> sample) {}

    @Override
    public boolean flush(Duration limit) {
      throw new IllegalStateException("Cannot flush");
    }

    @Override
    public void close(Duration limit) {}
  }

  @Property(tries = 60, seed = "28")
  void aSampleGivesBackTheFailureThatItWasTakenFrom(@ForAll @Size(max = 6) List<String> messages) {
    Throwable thrown = new IllegalStateException(Fixtures.HOSTILE);
    for (String message : messages) {
      if (message.length() % 2 == 0) {
        thrown = new IllegalArgumentException(message.isEmpty() ? null : message, thrown);
      } else {
        thrown.addSuppressed(new ArithmeticException(message));
      }
    }
    List<String> both = new ArrayList<>();
    handle(
        Mishap.builder(),
        thrown,
        (incident, sample) -> {
          both.add(describe(incident.failure()));
          both.add(describe(Sample.parse(sample.get().toJson()).failure()));
        });
    assertThat(both.get(1)).isEqualTo(both.get(0));
  }

  @Test
  void aHugeFailureIsCutToTheLimitAndKeepsItsRoot() {
    Throwable thrown = new ArithmeticException("The root");
    for (int i = 0; i < 63; i++) {
      thrown = new IllegalStateException("é ".repeat(4_000), thrown);
    }
    AtomicReference<String> json = new AtomicReference<>();
    handle(
        Mishap.builder().set("mishap.limit.page", "64KiB"),
        thrown,
        (incident, sample) -> json.set(sample.get().toJson()));
    assertThat(json.get().getBytes(UTF_8).length).isLessThanOrEqualTo(64 * 1024);
    Failure root = Sample.parse(json.get()).failure().root();
    assertThat(root.trace()).contains("The root", "frames omitted");
  }

  @Test
  void aStoreThatThrowsCostsNoAnswer() {
    Mishap mishap =
        Mishap.builder()
            .storeIn(host -> new Store((incident, sample) -> incident.addHeader("Too", "late")))
            .build();
    String said =
        Fixtures.standardErrorOf(
            () -> assertThat(mishap.handle(new Exception(), REQUEST).body()).contains("500"));
    mishap.flush();
    mishap.close();
    assertThat(said).contains("IllegalStateException", "on GET /");
  }

  @Test
  void aStoreReadsSettingsThatNoIntHolds() {
    List<Object> read = new ArrayList<>();
    Mishap.builder()
        .set("mishap.inbox.retention", "3650d")
        .set("mishap.inbox.max-size", "40 GiB")
        .storeIn(
            host -> {
              read.add(host.duration("mishap.inbox.retention"));
              read.add(host.number("mishap.inbox.max-size"));
              return new Store((incident, sample) -> {});
            })
        .build()
        .close();
    assertThat(read).containsExactly(Duration.ofDays(3650), 40L << 30);
    assertThatIllegalArgumentException()
        .isThrownBy(Mishap.builder().set("mishap.inbox.retention", "9999999999d")::build)
        .withMessageContaining("too large");
    assertThatIllegalArgumentException().isThrownBy(() -> Sample.parse("{}"));
  }

  @Test
  void aFileKeepsTheBackslashesOfAUrlAndTheSignsOfAPassword(@TempDir Path folder)
      throws IOException {
    Path file =
        Fixtures.write(
            folder.resolve("mishap.properties"),
            """
            mishap.inbox.database.url="jdbc:sqlite:C:\\temp\\new\\inbox.db" # for now\r
            mishap.inbox.password=#7 !x\r
            """);
    List<String> read = new ArrayList<>();
    Mishap.builder()
        .set("mishap.config", file.toString())
        .storeIn(
            host -> {
              read.add(host.text("mishap.inbox.database.url"));
              read.add(host.text("mishap.inbox.password"));
              return new Store((incident, sample) -> {});
            })
        .build()
        .close();
    assertThat(read).containsExactly("jdbc:sqlite:C:\\temp\\new\\inbox.db", "#7 !x");
  }

  private static void handle(
      Mishap.Builder builder, Throwable thrown, BiConsumer<Incident, Supplier<Sample>> take) {
    Mishap mishap = builder.withoutBuiltIn(Stage.REPORT).storeIn(host -> new Store(take)).build();
    mishap.handle(thrown, REQUEST);
    mishap.close();
  }

  private static String describe(Failure failure) {
    return failure == null
        ? ""
        : failure
            + " "
            + failure.frames().stream().map(frame -> frame + " " + frame.application()).toList()
            + failure.suppressed().stream().map(StoreTest::describe).toList()
            + describe(failure.cause());
  }
}
