package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Stage;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TriageTest extends OnEachDatabase {
  @Test
  void aResolvedBugRegressesOnlyInAReleaseThatWasNotKnown() {
    Shop older = start("application.version=1.0");
    older.fail("print");
    older.mishap().flush();
    Shop old = start("application.version=1.1");
    String id = old.fail("ship");
    assertThat(old.inbox().resolve(old.bugOf(id), "ada")).isTrue();

    pass(Duration.ofMinutes(1));
    older.fail("ship");
    older.mishap().flush();
    old.fail("ship");
    assertThat(old.bugOf(id).state()).isEqualTo(Bug.State.RESOLVED);
    assertThat(old.bugOf(id).count()).isEqualTo(3);

    Shop next = start("application.version=1.2");
    next.fail("print");
    assertThat(next.bugOf(id).state()).isEqualTo(Bug.State.RESOLVED);
    String again = next.fail("ship");
    assertThat(next.bugOf(id).state()).isEqualTo(Bug.State.REGRESSED);
    next.fail("ship");

    assertThat(next.inbox().history(next.bugOf(id)))
        .map(it -> it.kind() + " " + it.release() + " " + it.incidentId() + " " + it.by())
        .containsExactly(
            "NEW 1.1 " + id + " null",
            "RESOLVED null null ada",
            "REGRESSED 1.2 " + again + " null");
  }

  @Test
  void withoutAVersionAnyLaterOccurrenceRegresses() throws Exception {
    Shop shop = start();
    String id = shop.fail("ship");
    pass(Duration.ofMinutes(2));
    shop.inbox().resolve(shop.bugOf(id), "ada");

    // Another instance has held this one since before the bug was resolved.
    pass(Duration.ofMinutes(-1));
    shop.fail("ship");
    assertThat(shop.bugOf(id).state()).isEqualTo(Bug.State.RESOLVED);

    pass(Duration.ofMinutes(2));
    shop.fail("ship");
    assertThat(shop.bugOf(id).state()).isEqualTo(Bug.State.REGRESSED);
  }

  @Test
  void aMutedBugIsCountedAndStaysMutedUntilItIsReopened() {
    Shop old = start("application.version=1.0");
    String id = old.fail("ship");
    old.inbox().mute(old.bugOf(id), "ada");
    Shop next = start("application.version=1.1");
    Bug bug = next.bugOf(next.fail("ship"));
    assertThat(List.of(bug.state(), bug.count())).containsExactly(Bug.State.MUTED, 2L);

    next.inbox().reopen(bug, "bob");
    next.inbox().reopen(bug, "bob");
    assertThat(next.bugOf(next.fail("ship")).state()).isEqualTo(Bug.State.OPEN);
    assertThat(next.inbox().history(bug))
        .map(BugEvent::kind)
        .containsExactly(BugEvent.Kind.NEW, BugEvent.Kind.MUTED, BugEvent.Kind.REOPENED);
  }

  @Test
  void aDeletedBugLeavesNothingAndComesBackAsNew() throws Exception {
    Shop shop = start();
    String kept = shop.fail("print");
    for (int i = 0; i < 2_500; i++) {
      shop.fail("ship");
    }
    Bug bug = shop.bugOf(shop.fail("ship"));
    assertThat(shop.inbox().delete(bug)).isTrue();

    for (String table : List.of("bug", "incident", "sample", "bug_hour", "bug_release", "event")) {
      assertThat(Server.number(url, "SELECT COUNT(*) FROM mishap_" + table)).as(table).isOne();
    }
    assertThat(shop.inbox().incident(kept)).isPresent();
    assertThat(List.of(shop.inbox().delete(bug), shop.inbox().resolve(bug, "ada")))
        .containsOnly(false);
    assertThat(shop.bugOf(shop.fail("ship")).count()).isOne();
  }

  @Test
  void erasingAUserLeavesTheCountsAndOtherPeople() {
    Shop shop =
        start(
            Inbox.create(),
            builder()
                .push(
                    Stage.CLASSIFY,
                    incident -> {
                      incident.setTraceId("trace-" + incident.failure().message().length());
                      return Flow.CONTINUE;
                    }));
    String bob = shop.fail(thrownIn("ship", "No van for bob"), Shop.Request.of("bob"));
    pass(Duration.ofSeconds(1));
    for (int i = 0; i < 1_200; i++) {
      shop.fail(thrownIn("ship", "No van for lovelace"), Shop.Request.of("lovelace"));
    }
    shop.fail(
        thrownIn("pack", "No box for lovelace"), Channel.of(Channel.Kind.QUEUE, "same trace"));
    shop.inbox().mute(shop.bugOf(bob), "lovelace");
    shop.fail(thrownIn("mail", "Still in the backlog: lovelace"), Shop.Request.of("lovelace"));

    assertThat(shop.inbox().eraseUser("lovelace")).isEqualTo(1_202);

    assertThat(shop.inbox().incidents(IncidentQuery.all()))
        .map(StoredIncident::id)
        .containsExactly(bob);
    assertThat(shop.inbox().incidents(IncidentQuery.all().sampled())).hasSize(1);
    assertThat(shop.inbox().bugs(BugQuery.all().mostFrequentFirst()))
        .map(bug -> bug.count() + " " + bug.title())
        .containsExactly(
            "1201 IllegalStateException: No van for bob",
            "1 IllegalStateException",
            "1 IllegalStateException");
    assertThat(shop.inbox().history(shop.bugOf(bob)))
        .hasSize(2)
        .map(BugEvent::by)
        .containsOnlyNulls();
  }

  @Test
  void erasingATextFindsItInRowsAndDeepInSamples() {
    Shop shop = start();
    String other =
        shop.fail(thrownIn("mail", "No stamp for bob@example.com"), Shop.Request.of("bob"));
    for (int i = 0; i < 60; i++) {
      shop.fail(
          thrownIn("header" + i, "Refused"),
          new Shop.Request("GET /", Map.of(), Map.of("From", "Zoë@example.com")));
      shop.fail(
          thrownIn("mail", "No stamp for ZOË@example.com"), Channel.of(Channel.Kind.QUEUE, "q"));
    }
    shop.fail(
        thrownIn("path", "Refused"), Channel.of(Channel.Kind.HTTP, "GET /zo%C3%AB%40example.com"));

    assertThat(shop.inbox().eraseText("zoë@example.com")).isEqualTo(121);
    assertThat(shop.inbox().incidents(IncidentQuery.all()))
        .map(StoredIncident::id)
        .containsExactly(other);
    assertThatIllegalArgumentException().isThrownBy(() -> shop.inbox().eraseText(" a "));
  }
}
