package dev.mishap.internal.text;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Remembers the most recently used results, absent ones included. Safe for several threads. */
public final class Cache<K, V> {
  private final Map<K, Optional<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final int capacity;

  public Cache(int capacity) {
    this.capacity = capacity;
  }

  /** Loads outside the lock, so that one slow file holds up no other thread. */
  public Optional<V> get(K key, Function<K, Optional<V>> load) {
    synchronized (entries) {
      Optional<V> known = entries.get(key);
      if (known != null) {
        return known;
      }
    }
    Optional<V> loaded = load.apply(key);
    put(key, loaded);
    return loaded;
  }

  /** Remembers a key, and returns whether it is new. */
  public boolean add(K key) {
    return put(key, Optional.empty());
  }

  private boolean put(K key, Optional<V> value) {
    synchronized (entries) {
      boolean added = !entries.containsKey(key);
      entries.put(key, value);
      if (entries.size() > capacity) {
        entries.remove(entries.keySet().iterator().next());
      }
      return added;
    }
  }
}
