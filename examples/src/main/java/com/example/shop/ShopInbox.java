package com.example.shop;

import dev.mishap.Mishap;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.worker.jms.JmsWorker;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.eclipse.jetty.server.Server;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The shop with an inbox, which two releases of it have filled over one day. */
@Command(
    name = "inbox",
    mixinStandardHelpOptions = true,
    description = "Fills an inbox with the shop's failures, and serves its pages.")
final class ShopInbox implements Callable<Integer> {
  @Option(names = "--port", paramLabel = "N", description = "The loopback port (default: 8080).")
  int port = 8080;

  private final String password = UUID.randomUUID().toString().substring(24);
  private final Path file = OperatorLog.file().resolveSibling("shop-inbox.db");
  private final HttpClient browser = HttpClient.newHttpClient();
  private final Random chance = new Random(7);
  private volatile Duration ago = Duration.ZERO;

  @Override
  public Integer call() throws Exception {
    for (String suffix : List.of("", "-wal", "-shm")) {
      Files.deleteIfExists(Path.of(file + suffix));
    }
    runEarlierRelease();

    Inbox inbox = Inbox.create();
    Mishap mishap = release("1.4.0", inbox);
    try (Broker broker = new Broker(null)) {
      JmsWorker.Builder orders =
          JmsWorker.builder(mishap, broker.factory()).queue(ShopWorker.QUEUE);
      inbox.addDeadLetters(ShopWorker.QUEUE, orders.deadLetters());
      Server server = ShopWeb.start(mishap, port);
      visit(server.getURI(), 7, 0, "order", "prices", "pay", "pay", "register", "import");
      try (JmsWorker worker =
          orders.build(order -> new Shop().perform(order.getBody(String.class)))) {
        List.of("pay", "pay", "pay", "prices")
            .forEach(order -> broker.send(ShopWorker.QUEUE, order));
        Thread thread = new Thread(worker, "orders-worker");
        thread.start();
        while (broker.count(ShopWorker.QUEUE) > 0 && thread.isAlive()) {
          thread.join(20);
        }
        System.out.println(
            "Open " + server.getURI() + "_inbox/ as mishap, with the password " + password);
        System.out.println(
            "Make more failures at " + server.getURI() + ", and search for their ids.");
        server.join();
      }
    }
    return 0;
  }

  /** Its missing price list is thought to be fixed, and so comes back as a regression. */
  private void runEarlierRelease() throws Exception {
    Inbox inbox = Inbox.create();
    Mishap mishap = release("1.3.2", inbox);
    Server server = ShopWeb.start(mishap, 0);
    visit(server.getURI(), 23, 8, "order", "order", "prices", "register");
    for (Bug bug : inbox.bugs(BugQuery.all().serverErrors())) {
      inbox.resolve(bug, "shop-team");
    }
    server.stop();
  }

  private Mishap release(String version, Inbox inbox) {
    return inbox
        .addTo(Bootstrap.mishap())
        .clock(new EarlierClock())
        .set("mishap.application.version", version)
        .set("mishap.report.variables", "true")
        .set("mishap.inbox.database.url", "jdbc:sqlite:" + file)
        .set("mishap.inbox.password", password)
        .build();
  }

  /** Asks for some of the actions in each of the hours, which are counted back from now. */
  private void visit(URI shop, int firstHour, int lastHour, String... actions) throws Exception {
    for (int hour = firstHour; hour >= lastHour; hour--) {
      for (int left = 2 + chance.nextInt(10); left >= 0; left--) {
        ago = Duration.ofHours(hour).plusMinutes(left);
        URI action = shop.resolve("do/" + actions[chance.nextInt(actions.length)]);
        browser.send(
            HttpRequest.newBuilder(action).build(), HttpResponse.BodyHandlers.discarding());
      }
    }
  }

  /** Lets a day's failures happen in a second. */
  private final class EarlierClock extends Clock {
    @Override
    public Instant instant() {
      return Instant.now().minus(ago);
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
}
