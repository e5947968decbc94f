package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Two worker processes, five SIGKILLs and a broker restart. Appends its counts to target/soak.txt.
 */
@Tag("soak")
class SoakTest {
  private static final int MESSAGES = 10_000;
  private static final String QUEUE = "orders";

  @ParameterizedTest
  @EnumSource
  void noMessageIsLost(Client client, @TempDir Path folder) throws Exception {
    Path handled = Fixtures.write(folder.resolve("handled"), "");
    Process[] workers = new Process[2];
    try (Broker broker =
        client == Client.JMS
            ? new ArtemisBroker(folder)
            : client == Client.KAFKA ? new KafkaBroker(folder) : new RabbitBroker(folder)) {
      broker.start();
      broker.send(
          QUEUE, IntStream.range(0, MESSAGES).mapToObj(Integer::toString).toArray(String[]::new));
      ProcessBuilder worker =
          new ChildJvm(SoakTest.class)
              .command(client.name(), "" + broker.port(), handled.toString())
              .redirectErrorStream(true)
              .redirectOutput(
                  ProcessBuilder.Redirect.appendTo(new File("target/soak-workers.log")));
      try {
        workers[0] = worker.start();
        workers[1] = worker.start();
        for (int step = 1; step <= 6; step++) {
          awaitHandled(handled, step * MESSAGES / 8);
          assertThat(distinct(handled).size())
              .as("work left to disturb")
              .isLessThan(MESSAGES * 98 / 100);
          if (step == 3) {
            broker.stop();
            broker.start();
          } else {
            workers[step % 2].destroyForcibly().waitFor();
            workers[step % 2] = worker.start();
          }
        }
        awaitHandled(handled, MESSAGES * 99 / 100);
        await()
            .atMost(Duration.ofMinutes(1))
            .pollInterval(Duration.ofSeconds(1))
            .until(
                () ->
                    broker.peek(QUEUE + "-dlt").stream().map(Broker.Stored::body).distinct().count()
                        >= MESSAGES / 100);
      } finally {
        for (Process process : workers) {
          if (process != null) {
            process.destroyForcibly().waitFor();
          }
        }
      }
      List<String> dead = broker.peek(QUEUE + "-dlt").stream().map(Broker.Stored::body).toList();
      Set<String> settled = distinct(handled);
      settled.addAll(dead);
      Files.writeString(
          Path.of("target/soak.txt"),
          "%s: lost %d, handled twice %d, dead-lettered twice %d%n"
              .formatted(
                  client,
                  MESSAGES - settled.size(),
                  Files.readAllLines(handled).size() - distinct(handled).size(),
                  dead.size() - Set.copyOf(dead).size()),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      assertThat(settled).hasSize(MESSAGES);
      assertThat(dead).allMatch(body -> Integer.parseInt(body) % 100 == 0);
    }
  }

  private static void awaitHandled(Path file, int count) {
    await().atMost(Duration.ofMinutes(2)).until(() -> distinct(file).size() >= count);
  }

  private static Set<String> distinct(Path file) throws IOException {
    return new HashSet<>(Files.readAllLines(file));
  }

  public static void main(String[] args) throws IOException {
    Set<String> failedOnce = new HashSet<>();
    try (OutputStream handled = new FileOutputStream(args[2], true)) {
      Client.valueOf(args[0])
          .worker(
              Mishap.builder().set("mishap.retry.backoff", "10ms").build(),
              Integer.parseInt(args[1]),
              QUEUE,
              body -> {
                int n = Integer.parseInt(body);
                if (n % 100 == 0 || (n % 20 == 1 && failedOnce.add(body))) {
                  throw new IOException("Cannot ship " + n);
                }
                Thread.sleep(2);
                handled.write((body + "\n").getBytes(UTF_8));
              })
          .run();
    }
  }
}
