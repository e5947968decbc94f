package dev.mishap.worker;

import java.util.List;

/**
 * What came of a replay. Immutable.
 *
 * @param replayed how many letters were replayed and removed
 * @param left the chosen letters that are still there
 */
public record Replay(int replayed, List<Left> left) {
  /** Copies the list. */
  public Replay {
    left = List.copyOf(left);
  }

  /**
   * A chosen letter that was not replayed.
   *
   * @param letter the letter's first failure
   * @param reason why it stays, which is logged too
   */
  public record Left(DeadLetter letter, String reason) {}
}
