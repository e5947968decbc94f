package dev.mishap.inbox.internal.announce;

import dev.mishap.IncidentStore;
import dev.mishap.inbox.internal.thread.Repeater;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the subscribers and the webhook, each on a thread of its own, so neither holds up any. */
public final class Announcer {
  private final SubscriberJob subscribers;
  private final Repeater subscriberThread;
  private final @Nullable Repeater webhookThread;

  public Announcer(
      IncidentStore.Host host, SubscriberJob subscribers, @Nullable WebhookJob webhook) {
    this.subscribers = subscribers;
    this.subscriberThread = new Repeater(host, "mishap-inbox-subscribers", subscribers);
    this.webhookThread =
        webhook == null ? null : new Repeater(host, "mishap-inbox-webhook", webhook);
  }

  /** Takes the ids of events that have just been written. */
  public void announce(List<Long> news) {
    subscribers.offer(news);
    if (subscribers.hasWork()) {
      subscriberThread.wake();
    }
    if (!news.isEmpty()) {
      lookForUntold();
    }
  }

  /** Looks for events that the webhook has not been told of, as those of a process that died. */
  public void lookForUntold() {
    if (webhookThread != null) {
      webhookThread.wake();
    }
  }

  /** Finishes what is under way, and ends the threads, by a value of System.nanoTime. */
  public void finish(long deadline) {
    subscriberThread.retire(deadline);
    if (webhookThread != null) {
      webhookThread.retire(deadline);
    }
  }
}
