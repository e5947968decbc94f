package dev.mishap.inspect;

import org.jspecify.annotations.Nullable;

/**
 * Hides, marks or comments on frames in Mishap's own output. The log keeps every frame.
 *
 * <p>Called from any thread. If it throws, the frame is kept with a comment that says so.
 */
@FunctionalInterface
public interface FrameFilter {
  /** Returns the frame, a changed copy, or null to hide it. */
  @Nullable Frame apply(Frame frame);
}
