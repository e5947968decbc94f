package com.example.inbox;

import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import dev.mishap.testing.LogCapture;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Starts shops on one database with one clock, and stops them after the test. */
abstract class InboxFixture {
  static final Instant START = Instant.parse("2030-03-01T10:15:00Z");

  @RegisterExtension final LogCapture log = new LogCapture();
  private final List<Shop> shops = new CopyOnWriteArrayList<>();
  private volatile Instant now = START;
  String url;

  final Clock clock =
      new Clock() {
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
      };

  @AfterEach
  void stopShops() {
    shops.forEach(shop -> shop.mishap().close());
  }

  void pass(Duration time) {
    now = now.plus(time);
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
