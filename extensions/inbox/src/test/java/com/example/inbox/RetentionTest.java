package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RetentionTest extends OnEachDatabase {
  @Test
  void whatIsOlderThanTheRetentionGoesEvenFromAnOpenBug() throws Exception {
    Shop shop = start();
    String quiet = shop.fail("print");
    String first = shop.fail("ship");
    for (int i = 0; i < 2_500; i++) {
      shop.fail("ship");
    }
    pass(Duration.ofDays(29));
    String recent = shop.fail("ship");
    assertThat(shop.inbox().incident(quiet)).isPresent();

    pass(Duration.ofDays(1).plusHours(1));
    shop.fail("ship");
    soon().until(() -> Server.number(url, "SELECT COUNT(*) FROM mishap_incident") == 2);
    soon()
        .until(
            () ->
                shop.inbox().incident(first).isEmpty() && shop.inbox().count(BugQuery.all()) == 1);

    Bug bug = shop.bugOf(recent);
    assertThat(bug.count()).isEqualTo(2_503);
    assertThat(shop.inbox().countsByHour(bug).values()).containsExactly(1L, 1L);
    assertThat(Server.number(url, "SELECT SUM(row_bytes) FROM mishap_bug"))
        .isEqualTo(Server.number(url, "SELECT SUM(bytes) FROM mishap_incident"));
  }

  @Test
  void eachApplicationKeepsItsOwnRetentionAndARetiredOneIsPrunedToo() {
    Shop archive = start("application.name=archive", "inbox.retention=365d");
    Shop retired = start("application.name=retired", "inbox.retention=7d");
    Shop earlier = start();
    String kept = archive.fail("ship");
    String gone = retired.fail("ship");
    String shortened = earlier.fail("ship");
    stopShops();

    pass(Duration.ofDays(8));
    Shop shop = start("inbox.retention=1d");
    shop.fail("print");
    soon()
        .until(
            () ->
                shop.inbox().incident(gone).isEmpty()
                    && shop.inbox().incident(shortened).isEmpty());
    assertThat(shop.inbox().incident(kept)).isPresent();
  }

  @Test
  void atTheSizeCapAStormPushesOutItsOwnRows() throws Exception {
    Shop shop = start("inbox.max-size=1MiB");
    shop.fail("print");
    String rare = shop.fail("print");
    String first = shop.fail("ship");
    String last = first;
    for (int i = 0; i < 12_000; i++) {
      pass(Duration.ofMillis(1));
      last = shop.fail("ship");
    }
    assertThat(shop.bugOf(last).count()).isEqualTo(12_001);
    soon().until(() -> estimate() < 1 << 20);

    assertThat(Server.number(url, "SELECT COUNT(*) FROM mishap_incident"))
        .isBetween(2_000L, 9_000L);
    assertThat(shop.incident(rare).message()).isEqualTo("Cannot print");
    assertThat(shop.inbox().incident(last)).isPresent();
    assertThat(shop.inbox().sample(shop.incident(first)).orElseThrow().own()).isTrue();
  }

  @Test
  void atTheSizeCapAFloodOfBugsPushesOutThoseSeenLongestAgo() throws Exception {
    Shop shop = start("inbox.max-size=1MiB");
    String first = shop.fail("ship");
    for (int i = 0; i < 400; i++) {
      pass(Duration.ofMillis(1));
      shop.fail(thrownIn("m" + i, "Cannot"), Shop.Request.of("ada"));
    }
    shop.mishap().flush();
    String last = shop.fail("print");
    soon().until(() -> shop.inbox().incident(first).isEmpty() && estimate() < 1 << 20);
    assertThat(shop.inbox().incident(last)).isPresent();
    assertThat(shop.inbox().count(BugQuery.all())).isBetween(200L, 399L);
  }

  private long estimate() throws Exception {
    return Server.number(url, "SELECT SUM(row_bytes + other_bytes) FROM mishap_bug");
  }
}
