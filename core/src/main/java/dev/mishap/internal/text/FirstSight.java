package dev.mishap.internal.text;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells when a name is met for the first time, so that a check runs once for each. Names may come
 * from callers, so past a thousand none counts as new. Thread-safe, and takes no lock for a repeat.
 */
public final class FirstSight {
  private static final int MOST_NAMES = 1_000;

  private final Set<String> seen = ConcurrentHashMap.newKeySet();

  public boolean of(String name) {
    return !seen.contains(name) && seen.size() < MOST_NAMES && seen.add(name);
  }
}
