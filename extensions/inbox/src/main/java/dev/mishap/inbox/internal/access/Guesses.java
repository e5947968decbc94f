package dev.mishap.inbox.internal.access;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Slows the guessing of a password, by refusing to check it for a while. It holds up no thread.
 *
 * <p>Each caller has a few free guesses. All callers together have a limit too, since an address
 * can be changed or forged. A caller that has been let in is exempt from that one, so that a
 * stranger cannot lock out the person on call. Thread-safe.
 */
final class Guesses {
  private static final int FREE_FOR_ONE = 5;
  private static final int FREE_FOR_ALL = 30;
  private static final int MOST_CALLERS = 10_000;
  private static final long LONGEST_WAIT = 30_000;
  private static final long FORGET_AFTER = 15 * 60_000;

  /** Stands for a password that was checked, and is wrong. */
  static final long WRONG = -1;

  private static final class Tally {
    private int wrong;
    private long lastWrong;

    /** Returns the milliseconds until the next guess may be checked. */
    long waitAt(long now, int free, long longest) {
      wrong = now - lastWrong > FORGET_AFTER ? 0 : wrong;
      long pause = Math.min(1000L << Math.min(Math.max(0, wrong - free), 10), longest);
      return wrong < free ? 0 : Math.max(0, lastWrong + pause - now);
    }

    void count(long now) {
      wrong++;
      lastWrong = now;
    }
  }

  private final Map<String, Tally> strangers = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Tally> known = new LinkedHashMap<>(16, 0.75f, true);
  private final Tally all = new Tally();

  /**
   * Returns 0 for a right password, {@link #WRONG}, or the milliseconds that the caller must wait.
   */
  synchronized long check(String caller, long now, BooleanSupplier isRight) {
    boolean isKnown = known.containsKey(caller);
    Tally own = tally(isKnown ? known : strangers, caller);
    long wait =
        Math.max(
            own.waitAt(now, FREE_FOR_ONE, LONGEST_WAIT),
            isKnown ? 0 : all.waitAt(now, FREE_FOR_ALL, 2_000));
    if (wait > 0) {
      return wait;
    }
    if (isRight.getAsBoolean()) {
      // Its wrong guesses still count, as someone else may share the address.
      known.put(caller, own);
      return 0;
    }
    own.count(now);
    all.count(now);
    return WRONG;
  }

  private static Tally tally(Map<String, Tally> tallies, String caller) {
    if (tallies.size() > MOST_CALLERS) {
      tallies.remove(tallies.keySet().iterator().next());
    }
    return tallies.computeIfAbsent(caller, absent -> new Tally());
  }
}
