package dev.mishap.agent.internal.record;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Each throwable's recording, for as long as the throwable lives and the heap has room for it.
 * Thread-safe.
 */
final class Recordings {
  /** Knows a throwable by its identity, since its hashCode is the application's code. */
  private static final class Key extends WeakReference<Throwable> {
    private final int hash;

    Key(Throwable thrown, @Nullable ReferenceQueue<Throwable> queue) {
      super(thrown, queue);
      hash = System.identityHashCode(thrown);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Throwable thrown = get();
      return other == this || (thrown != null && other instanceof Key key && key.refersTo(thrown));
    }
  }

  private final Map<Key, SoftReference<Recording>> byThrowable = new ConcurrentHashMap<>();
  private final ReferenceQueue<Throwable> collected = new ReferenceQueue<>();

  Recordings() {
    // In the JVM's own group, where the application does not count it or wait for it.
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    Thread sweeper = new Thread(group, new Sweeper(), "Mishap agent", 0, false);
    sweeper.setDaemon(true);
    sweeper.start();
  }

  @Nullable Recording get(Throwable thrown) {
    SoftReference<Recording> found = byThrowable.get(new Key(thrown, null));
    return found == null ? null : found.get();
  }

  void put(Throwable thrown, Recording recording) {
    byThrowable.put(new Key(thrown, collected), new SoftReference<>(recording));
  }

  private final class Sweeper implements Runnable {
    @Override
    public void run() {
      while (true) {
        try {
          byThrowable.remove((Key) collected.remove());
        } catch (InterruptedException | OutOfMemoryError e) {
          // Neither is a reason to stop letting go of values.
        }
      }
    }
  }
}
