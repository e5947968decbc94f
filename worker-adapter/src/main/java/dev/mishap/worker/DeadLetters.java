package dev.mishap.worker;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The dead letters of one queue or topic. Each worker class has a {@code deadLetters} method that
 * returns this, and its builder has one that returns the fuller {@link DeadLetterQueue}.
 * Thread-safe: each call opens and closes its own connection.
 */
public interface DeadLetters {
  /** Returns those that wait now, and leaves them there. */
  default List<DeadLetter> list() throws IOException {
    List<DeadLetter> letters = new ArrayList<>();
    replay(
        letter -> {
          letters.add(letter);
          return false;
        });
    return letters;
  }

  /**
   * Sends the chosen ones back to their source without Mishap's headers, and returns how many. A
   * letter is removed only after the broker has taken its copy, so a crash can only repeat one. A
   * letter that would do harm, or that its source will not take, stays, and the log says why.
   */
  int replay(Predicate<DeadLetter> which) throws IOException;
}
