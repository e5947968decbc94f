package com.example.shop;

import dev.mishap.Mishap;
import dev.mishap.worker.jms.JmsWorker;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** The queue port, on embedded Artemis. */
@Command(
    name = "worker",
    mixinStandardHelpOptions = true,
    description = "Sends each failure as a message, and consumes the queue.")
final class ShopWorker implements Callable<Integer> {
  static final String QUEUE = "orders";

  @Override
  public Integer call() throws Exception {
    OperatorLog log = new OperatorLog();
    try (Broker broker = new Broker(folder())) {
      Shop.ACTIONS.forEach(action -> broker.send(QUEUE, action));
      drain(Bootstrap.mishap().build(), broker);
      log.newEntries().forEach(System.out::println);
      System.out.println(broker.count(QUEUE + "-dlt") + " dead letters wait in " + QUEUE + "-dlt");
    }
    return 0;
  }

  static Path folder() {
    return OperatorLog.file().resolveSibling("broker");
  }

  /** Runs a worker until the queue is empty. */
  static void drain(Mishap mishap, Broker broker) throws InterruptedException {
    try (JmsWorker worker =
        JmsWorker.builder(mishap, broker.factory())
            .queue(QUEUE)
            .build(message -> new Shop().perform(message.getBody(String.class)))) {
      Thread thread = new Thread(worker, "orders-worker");
      thread.start();
      while (broker.count(QUEUE) > 0 && thread.isAlive()) {
        thread.join(20);
      }
    }
  }
}
