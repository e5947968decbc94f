package com.example.inbox;

import dev.mishap.Mishap;
import dev.mishap.cli.MishapCli;
import dev.mishap.inbox.Inbox;
import java.util.List;

/** A process with an inbox, which ends in the way that its argument names. */
public final class Program {
  private Program() {}

  public static void main(String[] args) throws Exception {
    Inbox inbox = Inbox.create();
    Mishap mishap = inbox.addTo(Mishap.builder().set("mishap.storm.cap", "1")).build();
    Shop shop = new Shop(mishap, inbox);
    switch (args[0]) {
      case "succeed" -> System.out.println("Done");
      case "command" -> MishapCli.of(mishap).run(() -> total(List.of(3, 4), 0));
      case "uncaught" -> {
        mishap.install();
        total(List.of(3, 4), 0);
      }
      case "impatient" -> {
        // As Mishap's own exit does on a busy machine, it does not wait for the flush to end.
        System.out.println(shop.fail("ship"));
        Thread flusher = new Thread(mishap::flush);
        flusher.start();
        while (flusher.getState() != Thread.State.TIMED_WAITING) {
          Thread.onSpinWait();
        }
        flusher.join(200);
        System.exit(0);
      }
      case "return" -> {
        for (int i = 0; i < 3_000; i++) {
          shop.fail("ship");
        }
      }
      case "hook" -> {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> shop.fail("close")));
        System.exit(0);
      }
      default -> {
        while (true) {
          System.out.println("id " + shop.fail("ship"));
          Thread.sleep(2);
        }
      }
    }
  }

  private static int total(List<Integer> prices, int parts) {
    int sum = prices.get(0) + prices.get(1);
    return sum / parts;
  }
}
