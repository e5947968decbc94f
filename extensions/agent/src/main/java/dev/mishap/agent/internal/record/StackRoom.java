package dev.mishap.agent.internal.record;

/**
 * Makes a stack that is nearly full overflow at once, where it does no harm. An overflow inside one
 * of the JDK's static initializers would break that class for the application too.
 */
final class StackRoom {
  /** At least 32 KB, since each frame must keep its four values. */
  private static final int FRAMES = 700;

  private StackRoom() {}

  static void require() {
    long seed = System.nanoTime();
    long unused = descend(FRAMES, seed, seed + 1, seed + 2, seed + 3);
  }

  private static long descend(int frames, long a, long b, long c, long d) {
    return frames == 0 ? 0 : ((descend(frames - 1, b + 1, c + 1, d + 1, a + 1) ^ a) * b ^ c) * d;
  }
}
