package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two worker processes under every kind of fault. Appends its counts to target/soak.txt. */
@Tag("soak")
class SoakTest {
  private static final int MESSAGES = 10_000;
  private static final int KILLER = 5_555;
  private static final int KILLED = 42;
  private static final String QUEUE = "orders";
  private static final Duration OUTAGE = Duration.ofSeconds(30);

  private final Process[] workers = new Process[2];
  private ProcessBuilder worker;
  private Path handled;
  private int crashes;

  @ParameterizedTest
  @ValueSource(strings = {"KAFKA", "RABBIT", "QUORUM", "ARTEMIS", "CLASSIC"})
  void noMessageIsLostAndNoGoodOneIsDeadLettered(String kind, @TempDir Path folder)
      throws Exception {
    handled = Fixtures.write(folder.resolve("handled"), "");
    Set<String> bad =
        IntStream.range(0, MESSAGES)
            .filter(n -> n % 100 == 0 || n == KILLER)
            .mapToObj(Integer::toString)
            .collect(Collectors.toSet());
    try (Broker broker =
        switch (kind) {
          case "RABBIT" -> new RabbitBroker(folder, Map.of(), "");
          case "QUORUM" -> new RabbitBroker(folder, RabbitBroker.QUORUM, "");
          default -> new ChildBroker(Client.valueOf(kind), folder);
        }) {
      broker.start();
      broker.send(
          QUEUE, IntStream.range(0, MESSAGES).mapToObj(Integer::toString).toArray(String[]::new));
      worker =
          new ChildJvm(SoakTest.class)
              .command(broker.client().name(), "" + broker.port(), folder.toString())
              .redirectErrorStream(true)
              .redirectOutput(
                  ProcessBuilder.Redirect.appendTo(new File("target/soak-" + kind + ".log")));
      try {
        workers[0] = worker.start();
        workers[1] = worker.start();
        for (int step = 1; step <= 8; step++) {
          int count = step * MESSAGES / 10;
          superviseUntil(() -> distinct().size() >= count);
          assertThat(distinct().size()).as("work left to disturb").isLessThan(MESSAGES * 98 / 100);
          disturb(step, broker, folder);
        }
        superviseUntil(() -> distinct().size() >= MESSAGES - bad.size());
        superviseUntil(() -> letters(broker).containsAll(bad));
      } finally {
        for (Process process : workers) {
          if (process != null) {
            process.destroyForcibly().waitFor();
          }
        }
      }
      List<String> dead = letters(broker);
      Set<String> settled = distinct();
      settled.addAll(dead);
      Files.writeString(
          Path.of("target/soak.txt"),
          "%s: lost %d, good but dead-lettered %d, handled twice %d, dead-lettered twice %d, crashes %d%n"
              .formatted(
                  kind,
                  MESSAGES - settled.size(),
                  dead.stream().filter(body -> !bad.contains(body)).count(),
                  Files.readAllLines(handled).size() - distinct().size(),
                  dead.size() - Set.copyOf(dead).size(),
                  crashes),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      assertThat(settled).hasSize(MESSAGES);
      assertThat(Set.copyOf(dead)).isEqualTo(bad);
      assertThat(crashes).isBetween(1, 8);
    }
  }

  private void disturb(int step, Broker broker, Path folder) throws Exception {
    if (step == 2) {
      broker.stop();
      broker.start();
    } else if (step == 4) {
      Path down = Files.createFile(folder.resolve("down"));
      long end = System.nanoTime() + OUTAGE.toNanos();
      superviseUntil(() -> System.nanoTime() - end > 0);
      Files.delete(down);
    } else if (step == 7) {
      broker.kill();
      broker.start();
    } else {
      workers[step % 2].destroyForcibly().waitFor();
      workers[step % 2] = worker.start();
    }
  }

  /** Starts a worker again when the killer has ended it. */
  private void superviseUntil(Callable<Boolean> done) {
    await()
        .atMost(Duration.ofMinutes(3))
        .until(
            () -> {
              for (int i = 0; i < workers.length; i++) {
                if (!workers[i].isAlive()) {
                  assertThat(workers[i].exitValue()).isEqualTo(KILLED);
                  crashes++;
                  workers[i] = worker.start();
                }
              }
              return done.call();
            });
  }

  private static List<String> letters(Broker broker) throws Exception {
    return broker.peek(QUEUE + "-dlt").stream().map(Broker.Stored::body).toList();
  }

  private Set<String> distinct() throws IOException {
    return new HashSet<>(Files.readAllLines(handled));
  }

  public static void main(String[] args) throws IOException {
    Set<String> failedOnce = new HashSet<>();
    Path folder = Path.of(args[2]);
    try (OutputStream handled = new FileOutputStream(folder.resolve("handled").toFile(), true)) {
      Client.valueOf(args[0])
          .worker(
              Mishap.builder()
                  .set("mishap.retry.backoff", "10ms")
                  .on(ConnectException.class, Rule::outage)
                  .build(),
              Integer.parseInt(args[1]),
              QUEUE,
              body -> {
                int n = Integer.parseInt(body);
                if (Files.exists(folder.resolve("down"))) {
                  throw new ConnectException("The database is down");
                } else if (n == KILLER) {
                  Runtime.getRuntime().halt(KILLED);
                } else if (n % 100 == 0 || (n % 20 == 1 && failedOnce.add(body))) {
                  throw new IOException("Cannot ship " + n);
                }
                Thread.sleep(2);
                handled.write((body + "\n").getBytes(UTF_8));
              })
          .run();
    }
  }
}
