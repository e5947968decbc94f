package dev.mishap.inbox.internal.announce;

import dev.mishap.IncidentStore;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Events;
import dev.mishap.inbox.internal.thread.Repeater;
import dev.mishap.inbox.internal.thread.Repeater.Pause;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Posts the application's untold events. They wait in the database, so whichever process claims one
 * sends it, and another takes over if that one dies.
 */
public final class WebhookJob implements Repeater.Job {
  private static final Duration CLAIM = Webhook.TIMEOUT.multipliedBy(4);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  /** With the longest wait between them, these last a day. */
  private static final int ATTEMPTS = 300;

  private final IncidentStore.Host host;
  private final Database database;
  private final String application;
  private final Webhook webhook;
  private boolean failing;

  /** What became of the last attempt, until the database has it. A due time of 0 means no other. */
  private Events.@Nullable Untold outcome;

  public WebhookJob(
      IncidentStore.Host host, Database database, String application, Webhook webhook) {
    this.host = host;
    this.database = database;
    this.application = application;
    this.webhook = webhook;
  }

  @Override
  public Pause run() {
    try {
      Pause pause = null;
      while (pause == null) {
        pause = sendNext();
      }
      storeOutcome();
      return pause;
    } catch (SQLException e) {
      // The writer warns of the database.
      return Pause.exactly(Duration.ofSeconds(2));
    }
  }

  /** Returns null if the next event may follow at once. */
  private @Nullable Pause sendNext() throws SQLException {
    storeOutcome();
    Events.Untold next =
        database.read(session -> Events.nextUntold(session, application)).orElse(null);
    long now = System.currentTimeMillis();
    if (next == null) {
      return Pause.UNTIL_WOKEN;
    }
    if (next.due() > now) {
      return new Pause(Duration.ZERO, Duration.ofMillis(next.due() - now));
    }
    Optional<BugEvent> event = database.read(session -> Events.toAnnounce(session, next.id()));
    if (!database.write(
        session -> Events.claim(session, next, System.currentTimeMillis() + CLAIM.toMillis()))) {
      return null;
    }
    Webhook.Refusal refusal = event.isPresent() ? webhook.post(event.get()) : null;
    Duration wait = refusal == null ? null : waitAfter(refusal, next.attempts() + 1);
    long due = wait == null ? 0 : System.currentTimeMillis() + wait.toMillis();
    outcome = new Events.Untold(next.id(), due, next.attempts() + 1);
    if (refusal != null && (wait == null || !failing)) {
      host.log(
          Level.WARN,
          "The inbox could not announce bug "
              + event.get().bug().fingerprint()
              + " to its webhook at "
              + webhook
              + (wait == null ? ", and gives that up: " : ", and will try again: ")
              + refusal.reason());
    }
    failing = wait != null;
    // The other events wait too, as a chat that limits the rate would refuse them all.
    return wait == null ? null : Pause.exactly(wait);
  }

  /** Returns null if there is to be no further attempt. */
  private static @Nullable Duration waitAfter(Webhook.Refusal refusal, int attempts) {
    Duration least = refusal.waitAtLeast();
    if (least == null || attempts >= ATTEMPTS) {
      return null;
    }
    long doubled = Math.min(1L << Math.min(attempts - 1, 16), LONGEST_WAIT.toSeconds());
    return Duration.ofSeconds(Math.max(doubled, least.toSeconds()));
  }

  private void storeOutcome() throws SQLException {
    Events.Untold last = outcome;
    if (last != null) {
      database.write(session -> Events.reschedule(session, last.id(), last.due()));
      outcome = null;
    }
  }
}
