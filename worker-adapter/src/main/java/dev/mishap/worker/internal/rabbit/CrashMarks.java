package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.MessageProperties;
import com.rabbitmq.client.ShutdownSignalException;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.lifecycle.SuspectLock;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import dev.mishap.worker.internal.vendor.rabbit.ReplyTexts;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Counts how often a redelivered message was in the handler when its process died. The broker's own
 * count cannot tell: a classic queue has none, and a quorum queue also counts orderly stops, and
 * crashes while the message was only prefetched.
 *
 * <p>Before the handler gets a redelivered message, a mark (an empty message) is put in the queue
 * {@code <source>-crash-<digest>}. That queue is deleted after the handler, so only a crash leaves
 * a mark. Meanwhile the worker consumes that queue exclusively. Another worker that has an
 * identical message thus sees that the mark's owner is alive.
 */
final class CrashMarks {
  static final int KILLER = 2;

  /** The marks are not known. */
  static final int UNKNOWN = -1;

  private static final Map<String, Object> ARGUMENTS =
      Map.of("x-queue-type", "classic", "x-expires", Duration.ofDays(7).toMillis());

  private final String source;
  private final WorkerLifecycle lifecycle;
  private final ReplyTexts replyTexts;
  private final SuspectLock suspectLock = new SuspectLock();
  private @Nullable Channel channel;
  private String queue = "";
  private String notDeleted = "";
  private boolean denied;
  private long retryAt = System.nanoTime();

  CrashMarks(String source, WorkerLifecycle lifecycle, ReplyTexts replyTexts) {
    this.source = source;
    this.lifecycle = lifecycle;
    this.replyTexts = replyTexts;
  }

  /**
   * Returns how many marks a message has, or {@link #UNKNOWN}. Adds one, unless the message is a
   * killer already.
   */
  int open(Delivery delivery, ConfirmedPublisher publisher) throws InterruptedException {
    if (denied || System.nanoTime() - retryAt < 0) {
      return UNKNOWN;
    }
    try {
      queue =
          DeadLetterRoute.name(
              source, "-crash-" + Deliveries.digest(delivery), BrokerConnection.LONGEST_NAME);
      Channel opened = publisher.connection().channel();
      channel = opened;
      if (queue.equals(notDeleted)) {
        opened.queueDelete(queue);
      }
      int marks = claim(opened);
      if (marks == UNKNOWN) {
        channel = null;
        opened.abort();
        return 0;
      } else if (marks < KILLER && (marks == 0 || suspectLock.acquire(lifecycle))) {
        publisher.send(
            "a crash mark", queue, MessageProperties.MINIMAL_PERSISTENT_BASIC, new byte[0]);
      }
      return marks;
    } catch (IOException | TimeoutException | ShutdownSignalException | PermanentFailure e) {
      suspendMarks(e, publisher);
      return UNKNOWN;
    }
  }

  /** Lets other workers try their suspects. */
  void releaseSuspectLock() {
    suspectLock.release();
  }

  /** Deletes the marks of the last message that was opened, if it has any. */
  void clear() {
    releaseSuspectLock();
    Channel opened = channel;
    channel = null;
    if (opened != null) {
      try {
        opened.queueDelete(queue);
        opened.abort();
      } catch (IOException | ShutdownSignalException e) {
        // If the connection was lost, the message is delivered again. Its mark is deleted then, as
        // there was no crash.
        notDeleted = queue;
      }
    }
  }

  /** Leaves the marks for the next process to find. */
  void leave() {
    releaseSuspectLock();
    channel = null;
  }

  /**
   * Consumes the queue of marks exclusively, and returns their number. Returns {@link #UNKNOWN} if
   * a live worker is using that queue for an identical message.
   */
  private int claim(Channel opened) throws IOException {
    // The broker may notice the end of a dead worker's two connections a moment apart.
    for (int tries = 0; tries < 3; tries++) {
      AMQP.Queue.DeclareOk found = opened.queueDeclare(queue, true, false, false, ARGUMENTS);
      if (found.getConsumerCount() == 0) {
        try {
          opened.basicConsume(queue, false, "", false, true, null, (tag, mark) -> {}, tag -> {});
          return found.getMessageCount();
        } catch (IOException e) {
          AMQP.Channel.Close refusal = ChannelErrors.refusal(e);
          if (ChannelErrors.refusedWith(AMQP.NOT_FOUND, e)
              || (refusal != null
                  && refusal.getReplyCode() == AMQP.ACCESS_REFUSED
                  && replyTexts.isExclusiveUse(refusal))) {
            return UNKNOWN;
          }
          throw e;
        }
      }
      lifecycle.pause(Duration.ofMillis(30));
    }
    return UNKNOWN;
  }

  private void suspendMarks(Exception failure, ConfirmedPublisher publisher) {
    denied = ChannelErrors.refusedWith(AMQP.ACCESS_REFUSED, failure);
    if (publisher.isBlocked()) {
      notDeleted = queue;
      leave();
    }
    clear();
    // Do without marks for a minute, or each redelivered message would wait for the same time-out.
    retryAt = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    lifecycle.warn(
        "cannot tell when a message kills the process, as "
            + (denied
                ? "this user needs every permission on the queues "
                    + source
                    + "-crash-*, and the write permission on amq.default"
                : "the broker did not take a crash mark (" + failure.getClass().getName() + ")"));
  }
}
