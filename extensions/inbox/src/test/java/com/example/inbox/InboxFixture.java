package com.example.inbox;

import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.mishap.Mishap;
import dev.mishap.httpserver.MishapHttpFilter;
import dev.mishap.inbox.Inbox;
import dev.mishap.testing.InboxClient;
import dev.mishap.testing.LogCapture;
import dev.mishap.testing.SetClock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Starts shops on one database with one clock, and stops them after the test. */
abstract class InboxFixture {
  static final Instant START = Instant.parse("2030-03-01T10:15:00Z");

  static final String WITH_PASSWORD = "inbox.password=" + InboxClient.PASSWORD;

  @RegisterExtension final LogCapture log = new LogCapture();
  private final List<Shop> shops = new CopyOnWriteArrayList<>();
  private final List<HttpServer> servers = new ArrayList<>();
  String url;

  final SetClock clock = new SetClock(START);

  @AfterEach
  void stopShops() {
    servers.forEach(server -> server.stop(0));
    servers.clear();
    shops.forEach(shop -> shop.mishap().close());
  }

  /** For a test that reads what a child process has stored, which would otherwise be pruned. */
  void useToday() {
    clock.set(Instant.now());
  }

  void pass(Duration time) {
    clock.advance(time);
  }

  /** Each setting is written as in a file, without "mishap.". */
  Mishap.Builder builder(String... settings) {
    Mishap.Builder builder = Shop.builder(url).clock(clock);
    for (String setting : settings) {
      builder.set("mishap." + setting.split("=", 2)[0], setting.split("=", 2)[1]);
    }
    return builder;
  }

  Shop start(String... settings) {
    return start(Inbox.create(), builder(settings));
  }

  Shop start(Inbox inbox, Mishap.Builder builder) {
    Shop shop = Shop.start(inbox, builder);
    shops.add(shop);
    return shop;
  }

  /** Serves a shop's pages, and returns a client that has no password yet. */
  InboxClient serve(Shop shop) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server
        .createContext(
            "/",
            exchange -> {
              exchange.sendResponseHeaders(418, -1);
              exchange.close();
            })
        .getFilters()
        .add(new MishapHttpFilter(shop.mishap()));
    server.start();
    servers.add(server);
    return InboxClient.stranger("http://127.0.0.1:" + server.getAddress().getPort() + "/_inbox");
  }

  /** Returns what the inbox has said about itself. */
  List<String> said() {
    return log.messages().stream().filter(line -> line.startsWith("The inbox")).toList();
  }

  static ConditionFactory soon() {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20));
  }
}
