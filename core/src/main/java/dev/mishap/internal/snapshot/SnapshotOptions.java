package dev.mishap.internal.snapshot;

import dev.mishap.inspect.FrameFilter;
import dev.mishap.internal.mask.Masker;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * How to read a throwable.
 *
 * @param masker asked for only once some text needs it
 * @param application tells the application's class names from those of libraries
 * @param variables whether frames are to have the values that the agent recorded
 */
public record SnapshotOptions(
    int maxThrowables,
    int maxFrames,
    int maxMessageBytes,
    Supplier<Masker> masker,
    Predicate<String> application,
    List<FrameFilter> filters,
    boolean variables) {

  /** Masks and bounds a text. */
  public String clean(String text) {
    return masker.get().clean(text, maxMessageBytes);
  }
}
