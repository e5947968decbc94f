package dev.mishap.agent.internal.record;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Bounds the work that code which throws in a loop can cause. Work is counted in values copied and
 * frames walked. All places draw on a common allowance first. When that is spent, each place still
 * has a small one of its own, so that a loop cannot take the values from a failure elsewhere.
 * Thread-safe.
 *
 * <p>An allowance is kept as the time by which its work is paid off.
 */
final class Budget {
  static final int COMMON_BURST = 250_000;
  static final int COMMON_PER_SECOND = 25_000;
  static final int OWN_BURST = 10_000;
  static final int OWN_PER_SECOND = 1_000;

  private static final long COMMON_PRICE = 1_000_000_000 / COMMON_PER_SECOND;
  private static final long OWN_PRICE = 1_000_000_000 / OWN_PER_SECOND;

  /** Places whose keys collide share an allowance, which keeps the table's size fixed. */
  private static final int PLACES = 4096;

  private final AtomicLong common;
  private final AtomicLongArray own;

  /** Each time is a value of System.nanoTime. */
  Budget(long now) {
    long[] paid = new long[PLACES];
    Arrays.fill(paid, now);
    common = new AtomicLong(now);
    own = new AtomicLongArray(paid);
  }

  boolean allows(int place, long now) {
    return hasCommon(now) || own.get(indexOf(place)) - now < OWN_BURST * OWN_PRICE;
  }

  synchronized void spend(int place, int work, long now) {
    if (hasCommon(now)) {
      common.set(later(common.get(), now) + work * COMMON_PRICE);
    } else {
      own.set(indexOf(place), later(own.get(indexOf(place)), now) + work * OWN_PRICE);
    }
  }

  private boolean hasCommon(long now) {
    return common.get() - now < COMMON_BURST * COMMON_PRICE;
  }

  private static long later(long a, long b) {
    return a - b > 0 ? a : b;
  }

  private static int indexOf(int place) {
    return (place ^ (place >>> 16)) & (PLACES - 1);
  }
}
