package com.example.shop;

import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.jms.JmsWorker;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lists and replays what the worker command has dead-lettered. */
@Command(
    name = "dead-letters",
    mixinStandardHelpOptions = true,
    description = "Lists the worker's dead letters, or sends them back.")
final class ShopDeadLetters implements Callable<Integer> {
  @Option(names = "--replay", description = "Send them back to their queue.")
  boolean replay;

  @Option(names = "--code", description = "Only those with this error code.")
  @Nullable String code;

  @Option(names = "--incident", description = "Only the one with this incident id.")
  @Nullable String incident;

  @Override
  public Integer call() throws Exception {
    Predicate<DeadLetter> chosen =
        letter ->
            (code == null || code.equals(letter.code()))
                && (incident == null || incident.equals(letter.incident()));
    try (Broker broker = new Broker(ShopWorker.folder())) {
      DeadLetters letters = JmsWorker.deadLetters(broker.factory(), ShopWorker.QUEUE);
      if (replay) {
        System.out.println("Sent back to " + ShopWorker.QUEUE + ": " + letters.replay(chosen));
      } else {
        letters.list().stream()
            .filter(chosen)
            .forEach(
                letter ->
                    System.out.printf(
                        "%s  %-28s %.60s%n", letter.incident(), letter.code(), letter.message()));
      }
    }
    return 0;
  }
}
