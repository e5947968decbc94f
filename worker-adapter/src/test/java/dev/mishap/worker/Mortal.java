package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A process of workers with default rules, which some messages end: by a halt, an exit or a full
 * heap.
 */
final class Mortal {
  private static final int KILLED = 137;
  private static final List<byte[]> HOARD = new ArrayList<>();

  private Mortal() {}

  /** Starts it again each time that it dies, as a supervisor would. Returns how often it died. */
  static int restartUntilDone(
      Broker broker, String queue, Path folder, int workers, List<String> good) throws Exception {
    Path handled = Fixtures.write(folder.resolve("handled"), "");
    Path out = folder.resolve("out");
    ProcessBuilder command =
        new ChildJvm(Mortal.class)
            .option("-Xmx64m", "-XX:+UseSerialGC")
            .command(
                broker.client().name(), "" + broker.port(), queue, handled.toString(), "" + workers)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(out.toFile()));
    for (int deaths = 0; deaths < 15; deaths++) {
      Process process = command.start();
      try {
        BrokerFixture.eventually(
            () ->
                assertThat(
                        !process.isAlive()
                            || (Files.readAllLines(handled).containsAll(good)
                                && !broker
                                    .client()
                                    .deadLetters(broker.port(), queue)
                                    .list()
                                    .isEmpty()))
                    .as(Files.readAllLines(handled) + Files.readString(out))
                    .isTrue());
        if (process.isAlive()) {
          return deaths;
        }
        assertThat(process.exitValue()).as(Files.readString(out)).isEqualTo(KILLED);
      } finally {
        process.destroy();
        process.waitFor();
      }
    }
    throw new AssertionError("It never stops dying");
  }

  public static void main(String[] args) throws IOException {
    OutputStream handled = new FileOutputStream(args[3], true);
    Mishap mishap = Mishap.create();
    for (int i = 0; i < Integer.parseInt(args[4]); i++) {
      Worker worker =
          Client.valueOf(args[0])
              .worker(
                  mishap,
                  Integer.parseInt(args[1]),
                  args[2],
                  body -> {
                    while (body.equals("hoarder")) {
                      HOARD.add(new byte[1000]);
                    }
                    if (body.equals("quitter")) {
                      System.exit(KILLED);
                    } else if (body.startsWith("killer")) {
                      Runtime.getRuntime().halt(KILLED);
                    } else if (body.startsWith("slow")) {
                      Thread.sleep(200);
                    }
                    handled.write((body + "\n").getBytes(UTF_8));
                  });
      Runtime.getRuntime().addShutdownHook(new Thread(worker::close));
      new Thread(
              () -> {
                worker.run();
                if (worker.state().status() == WorkerState.Status.STOPPED) {
                  mishap.exit(KILLED);
                }
              })
          .start();
    }
  }
}
