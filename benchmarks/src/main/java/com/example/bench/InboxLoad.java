package com.example.bench;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.inbox.Inbox;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** An instance whose failures are those of a real service: each has a user, a code and a trace. */
record InboxLoad(Mishap mishap, Inbox inbox) implements AutoCloseable {
  static final int BUGS = 200;

  private record Request(long order) implements Channel {
    @Override
    public Kind kind() {
      return Kind.HTTP;
    }

    @Override
    public String name() {
      return "GET /orders/" + order;
    }

    @Override
    public Map<String, String> details() {
      return Map.of("user", "customer-" + order % 50_000);
    }
  }

  static InboxLoad start(String url, Mishap.Builder builder) {
    Inbox inbox = Inbox.create();
    builder
        .set("mishap.inbox.database.url", url)
        .set("mishap.application.name", "shop")
        .on(IllegalStateException.class, rule -> rule.code("ORDER.UNAVAILABLE"))
        .push(
            Stage.CLASSIFY,
            incident -> {
              ThreadLocalRandom random = ThreadLocalRandom.current();
              incident.setTraceId(
                  new UUID(random.nextLong(), random.nextLong()).toString().replace("-", ""));
              return Flow.CONTINUE;
            });
    return new InboxLoad(inbox.addTo(builder).build(), inbox);
  }

  /** Fails once, and returns the id. Half of the failures are of one bug. */
  String fail(long order) {
    Throwable thrown = new IllegalStateException("Cannot load order " + order);
    String method = "load" + (order % 2 == 0 ? 0 : order / 2 % BUGS);
    thrown.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement("com.example.Shop", method, "Shop.java", 7)
        });
    return mishap.handle(thrown, new Request(order)).id();
  }

  @Override
  public void close() {
    mishap.close();
  }
}
