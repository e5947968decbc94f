package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Registration;
import dev.mishap.Sample;
import dev.mishap.Stage;
import dev.mishap.exception.HttpException;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.NearestSample;
import dev.mishap.inbox.ReleaseCount;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class KeepingTest extends OnEachDatabase {
  @Test
  void anIdLeadsToItsRowItsBugAndItsSample() {
    Shop shop =
        start(
            Inbox.create(),
            builder("application.version=1.0")
                .on(
                    IllegalStateException.class,
                    rule -> rule.code("ORDER.STUCK").hint("Unstick it"))
                .push(
                    Stage.CLASSIFY,
                    incident -> {
                      incident.setTraceId("4bf92f35");
                      incident.addTable("Features", () -> Map.of("newCheckout", true));
                      return Flow.CONTINUE;
                    }));
    IOException cause = thrownIn("read", new IOException("Connection reset"));
    String id =
        shop.fail(
            thrownIn("load", new IllegalStateException("Cannot load", cause)),
            new Shop.Request("GET /orders/7", Map.of("user", "ada"), Map.of("X-Shop", "north")));

    StoredIncident found = shop.incident(" urn:uuid:" + id.toUpperCase(Locale.ROOT) + "\n");
    String type = IllegalStateException.class.getName();
    String message = "Cannot load; caused by IOException: Connection reset";
    String fingerprint = found.fingerprint();
    assertThat(log.text()).contains("(fingerprint " + fingerprint + ")");
    assertThat(found)
        .isEqualTo(
            new StoredIncident(
                id,
                START,
                "shop",
                "1.0",
                fingerprint,
                Channel.Kind.HTTP,
                "GET /orders/7",
                500,
                "ORDER.STUCK",
                type,
                message,
                "ada",
                "4bf92f35",
                null));
    assertThat(shop.bugOf(id))
        .isEqualTo(
            new Bug(
                "shop",
                fingerprint,
                type,
                "ORDER.STUCK",
                message,
                "GET /orders/7",
                "com.example.Orders.read(Orders.java:42)",
                Set.of(Channel.Kind.HTTP),
                500,
                true,
                Bug.State.OPEN,
                1,
                START,
                START,
                "1.0",
                "1.0"));

    NearestSample nearest = shop.inbox().sample(found).orElseThrow();
    Sample sample = nearest.sample();
    assertThat(nearest.own()).isTrue();
    assertThat(sample.failure().trace())
        .isEqualTo(
            """
            java.lang.IllegalStateException: Cannot load
            \tat java.util.Objects.requireNonNull(Objects.java:1)
            \tat com.example.Orders.load(Orders.java:42)
            Caused by: java.io.IOException: Connection reset
            \tat java.util.Objects.requireNonNull(Objects.java:1)
            \tat com.example.Orders.read(Orders.java:42)
            """);
    assertThat(sample.tables().get("Headers")).containsExactly(entry("X-Shop", "north"));
    assertThat(sample.tables().get("Features")).containsExactly(entry("newCheckout", "true"));
    assertThat(sample.hints().toString()).contains("Unstick it");
    assertThat(sample.trail().toString()).contains("ORDER.STUCK");
    assertThat(sample.answer()).startsWith("HTTP 500").contains(id);
    assertThat(sample.curl()).contains("http://shop.example/orders/7");
    assertThat(said()).isEmpty();
  }

  @Test
  void whatIsLoggedIsKeptAndNothingElse() {
    Shop shop =
        start(
            Inbox.create(),
            builder()
                .skip(ArithmeticException.class)
                .push(Stage.REPORT, it -> it.origin().equals("held") ? Flow.STOP : Flow.CONTINUE));
    List<String> kept = new ArrayList<>();
    for (Channel.Kind port : Channel.Kind.values()) {
      kept.add(shop.fail(thrownIn("ship", "No van"), Channel.of(port, "ship")));
    }
    kept.add(shop.fail(new HttpException(404, "No such order"), Shop.Request.of("ada")));
    shop.fail(new ArithmeticException(), Shop.Request.of("ada"));
    shop.fail(thrownIn("hold", "Held"), Channel.of(Channel.Kind.HTTP, "held"));

    assertThat(shop.inbox().incidents(IncidentQuery.all()))
        .map(StoredIncident::id)
        .containsExactlyInAnyOrderElementsOf(kept);
    assertThat(shop.bugOf(kept.get(0)).ports()).containsExactly(Channel.Kind.values());
    assertThat(shop.inbox().incident("no id")).isEmpty();
  }

  @Test
  void secretsAreMaskedEverywhere() {
    String secret = "hun" + "ter2" + "Zx81q";
    Shop shop = start();
    String id =
        shop.fail(
            thrownIn("pay", "Refused " + secret + " and password=" + secret),
            new Shop.Request(
                "GET /pay",
                Map.of("query", "token=" + secret),
                Map.of("Authorization", "Bearer " + secret)));
    StoredIncident found = shop.incident(id);
    assertThat(
            found
                + " "
                + shop.bugOf(id)
                + shop.inbox().sample(found).orElseThrow().sample().toJson())
        .contains("Refused ********", "Authorization")
        .doesNotContain(secret);
  }

  @Test
  void anyTextCanBeStoredAndFound() {
    Shop shop = start("application.name=läden 😀", "application.version=v'1\\");
    Random random = new Random(28);
    List<String> texts =
        new ArrayList<>(
            List.of(
                Fixtures.HOSTILE,
                "注文 😀 ß",
                "😀".repeat(9_000),
                "x ".repeat(500_000),
                "",
                "'); --?"));
    for (int i = 0; i < 60; i++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(400), 0, 1 << (7 + i % 10)).forEach(c -> text.append((char) c));
      texts.add(text.toString());
    }
    for (int i = 0; i < texts.size(); i++) {
      String text = texts.get(i);
      shop.fail(
          thrownIn("m" + i, text), new Shop.Request(text, Map.of("user", text), Map.of("A", text)));
    }
    List<StoredIncident> all = shop.inbox().incidents(IncidentQuery.all());
    assertThat(all).hasSameSizeAs(texts);
    for (StoredIncident each : all) {
      assertThat(each.application() + each.release()).isEqualTo("läden 😀v'1\\");
      assertThat(shop.inbox().incidents(IncidentQuery.all().user(each.user()))).contains(each);
      assertThat(shop.inbox().sample(each).orElseThrow().sample().incidentId())
          .isEqualTo(each.id());
    }
    assertThat(shop.inbox().incidents(IncidentQuery.all().text("注文 😀")))
        .map(StoredIncident::message)
        .containsExactly("注文 😀 ß");
    assertThat(shop.inbox().incidents(IncidentQuery.all().text(Fixtures.HOSTILE))).isEmpty();
    assertThat(shop.inbox().mute(shop.bugOf(all.get(0).id()), Fixtures.HOSTILE + "\0".repeat(300)))
        .isTrue();
    assertThat(said()).isEmpty();
  }

  @Test
  void aBugIsCountedByHourAndByRelease() {
    Shop old = start("application.version=1.0");
    String id = old.fail("ship");
    old.fail("ship");
    old.mishap().flush();
    pass(Duration.ofHours(2));
    Shop next = start("application.version=1.1");
    next.fail("ship");

    Bug bug = next.bugOf(id);
    assertThat(List.of(bug.count(), bug.firstRelease(), bug.lastRelease(), bug.lastSeen()))
        .containsExactly(3L, "1.0", "1.1", clock.instant());
    assertThat(next.inbox().countsByRelease(bug))
        .containsExactly(
            new ReleaseCount("1.0", 2, START, START),
            new ReleaseCount("1.1", 1, clock.instant(), clock.instant()));
    assertThat(next.inbox().countsByHour(bug))
        .containsExactly(
            entry(Instant.parse("2030-03-01T10:00:00Z"), 2L),
            entry(Instant.parse("2030-03-01T12:00:00Z"), 1L));
    assertThat(next.inbox().releases()).containsExactly(entry("shop", List.of("1.1", "1.0")));
  }

  @Test
  void eachReleaseKeepsItsFirstSampleAndItsLatestFour() {
    Shop shop = start("application.version=1.0");
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      pass(Duration.ofSeconds(1));
      ids.add(shop.fail("ship"));
      if (i % 5 == 0) {
        shop.mishap().flush();
      }
    }
    IncidentQuery sampled = IncidentQuery.all().bug(shop.bugOf(ids.get(0))).sampled();
    assertThat(shop.inbox().incidents(sampled))
        .map(StoredIncident::id)
        .containsExactly(ids.get(11), ids.get(10), ids.get(9), ids.get(8), ids.get(0));

    NearestSample nearest = shop.inbox().sample(shop.incident(ids.get(6))).orElseThrow();
    assertThat(nearest.own()).isFalse();
    assertThat(nearest.sample().incidentId()).isEqualTo(ids.get(8));

    for (int release = 1; release <= 5; release++) {
      Shop next = start("application.version=2." + release);
      for (int i = 0; i < 6; i++) {
        pass(Duration.ofSeconds(1));
        ids.add(next.fail("ship"));
      }
      next.mishap().close();
    }
    assertThat(shop.inbox().incidents(sampled))
        .map(StoredIncident::id)
        .hasSize(20)
        .contains(ids.get(0), ids.get(ids.size() - 1), ids.get(ids.size() - 6));
  }

  @Test
  void anExceptionThatIsLoggedAndThrownOnIsOneIncidentWithItsRequest() {
    Shop shop = start();
    for (boolean writtenBetween : List.of(false, true)) {
      RuntimeException thrown = thrownIn("ship" + writtenBetween, "No van");
      String id;
      try (Registration work = shop.mishap().begin()) {
        LoggerFactory.getLogger("com.example.Orders").error("Shipping failed", thrown);
        if (writtenBetween) {
          shop.mishap().flush();
        }
        id = shop.fail(thrown, Shop.Request.of("ada"));
      }
      StoredIncident found = shop.incident(id);
      assertThat(List.of(found.port(), found.origin(), found.user()))
          .containsExactly(Channel.Kind.HTTP, "GET /orders/7", "ada");
      assertThat(shop.bugOf(id).count()).isOne();
      assertThat(shop.inbox().sample(found).orElseThrow().sample().answer()).startsWith("HTTP 500");
    }
    assertThat(shop.inbox().count(BugQuery.all().port(Channel.Kind.HTTP))).isEqualTo(2);
  }
}
