package com.example.inbox;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.StoredIncident;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** One running instance of an application that has an inbox. */
record Shop(Mishap mishap, Inbox inbox) {
  /** A request, with the details and the headers that a port would give. */
  record Request(String name, Map<String, String> details, Map<String, String> headers)
      implements Channel {
    static Request of(String user) {
      return new Request("GET /orders/7", Map.of("user", user), Map.of());
    }

    @Override
    public Kind kind() {
      return Kind.HTTP;
    }

    @Override
    public String url() {
      return "http://shop.example/orders/7";
    }

    @Override
    public Collection<String> headerNames() {
      return List.copyOf(headers.keySet());
    }

    @Override
    public String header(String name) {
      return headers.get(name);
    }
  }

  static Mishap.Builder builder(String url) {
    return Mishap.builder()
        .set("mishap.inbox.database.url", url)
        .set("mishap.application.name", "shop")
        .set("mishap.application.packages", "com.example")
        .set("mishap.storm.cap", "5");
  }

  static Shop start(Inbox inbox, Mishap.Builder builder) {
    return new Shop(inbox.addTo(builder).build(), inbox);
  }

  /** Returns an exception from this method of the shop. Each method is a bug of its own. */
  static RuntimeException thrownIn(String method, String message) {
    return thrownIn(method, new IllegalStateException(message));
  }

  static <T extends Throwable> T thrownIn(String method, T thrown) {
    thrown.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement("java.util.Objects", "requireNonNull", "Objects.java", 1),
          new StackTraceElement("com.example.Orders", method, "Orders.java", 42)
        });
    return thrown;
  }

  /** Fails a request, and returns the incident's id. */
  String fail(String method) {
    return fail(
        thrownIn(method, "Cannot " + method), Channel.of(Channel.Kind.HTTP, "GET /" + method));
  }

  String fail(Throwable thrown, Channel channel) {
    return mishap.handle(thrown, channel).id();
  }

  StoredIncident incident(String id) {
    return inbox.incident(id).orElseThrow();
  }

  /** Returns an incident's bug, as it is now. */
  Bug bugOf(String id) {
    StoredIncident incident = incident(id);
    return inbox.bug(incident.application(), incident.fingerprint()).orElseThrow();
  }
}
