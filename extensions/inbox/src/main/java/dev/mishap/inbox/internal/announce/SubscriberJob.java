package dev.mishap.inbox.internal.announce;

import dev.mishap.IncidentStore;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Events;
import dev.mishap.inbox.internal.thread.Repeater;
import dev.mishap.inbox.internal.thread.Repeater.Pause;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.slf4j.event.Level;

/** Tells the application's code of the events that this process has written. */
public final class SubscriberJob implements Repeater.Job {
  private static final int MOST_WAITING = 50_000;

  private final Queue<Long> events = new LinkedBlockingQueue<>(MOST_WAITING);
  private final IncidentStore.Host host;
  private final Database database;
  private final List<Consumer<BugEvent>> subscribers;
  private boolean overflowing;

  public SubscriberJob(
      IncidentStore.Host host, Database database, List<Consumer<BugEvent>> subscribers) {
    this.host = host;
    this.database = database;
    this.subscribers = subscribers;
  }

  /** Takes the ids of events from the writer's thread. */
  public void offer(List<Long> news) {
    for (long id : subscribers.isEmpty() ? List.<Long>of() : news) {
      boolean full = !events.offer(id);
      if (full && !overflowing) {
        host.log(Level.WARN, "A subscriber of the inbox cannot keep up, so events are dropped");
      }
      overflowing = full;
    }
  }

  public boolean hasWork() {
    return !events.isEmpty();
  }

  @Override
  public Pause run() {
    try {
      while (hasWork()) {
        long id = events.element();
        database.read(session -> Events.toAnnounce(session, id)).ifPresent(this::tell);
        events.remove();
      }
      return Pause.UNTIL_WOKEN;
    } catch (SQLException e) {
      // The writer warns of the database.
      return Pause.exactly(Duration.ofSeconds(2));
    }
  }

  private void tell(BugEvent event) {
    for (Consumer<BugEvent> subscriber : subscribers) {
      try {
        subscriber.accept(event);
      } catch (Throwable e) {
        host.logFailure("a subscriber of the inbox, told of bug " + event.bug().fingerprint(), e);
      }
    }
  }
}
