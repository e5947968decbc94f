package dev.mishap.worker.internal.settle;

import dev.mishap.worker.internal.settle.HostedMessage.SavedProgress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the progress of messages that went back to the broker, until they are delivered again.
 * Identical messages may share a key, in which case either may get the other's progress.
 * Thread-safe.
 */
final class ReturnedMessages {
  private static final int MOST = 8192;

  private final Map<String, Deque<SavedProgress>> byKey = new HashMap<>();
  private volatile int size;

  void add(HostedMessage<?> message, SavedProgress progress) {
    String key = message.key();
    if (key == null) {
      return;
    }
    synchronized (this) {
      if (size >= MOST) {
        // Most of these messages went to other processes, and will never be asked for.
        byKey.clear();
      }
      byKey.computeIfAbsent(key, absent -> new ArrayDeque<>(1)).add(progress);
      size = size % MOST + 1;
    }
  }

  /** Removes and returns a message's progress, or null if none is remembered. */
  @Nullable SavedProgress take(HostedMessage<?> message) {
    String key = size > 0 && message.isRedelivered() ? message.key() : null;
    if (key == null) {
      return null;
    }
    synchronized (this) {
      Deque<SavedProgress> alike = byKey.get(key);
      if (alike == null) {
        return null;
      }
      if (alike.size() == 1) {
        byKey.remove(key);
      }
      size = size - 1;
      return alike.remove();
    }
  }
}
