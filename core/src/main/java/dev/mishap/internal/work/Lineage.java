package dev.mishap.internal.work;

import org.jspecify.annotations.Nullable;

/** The identity of a unit of work, and of the work that started it. Immutable. */
public final class Lineage {
  /** A task that submits its own successor would otherwise grow a chain without end. */
  private static final int DEEPEST = 16;

  private final @Nullable Lineage parent;
  private final int depth;

  Lineage(@Nullable Lineage parent) {
    this.parent = parent == null || parent.depth >= DEEPEST ? null : parent;
    this.depth = this.parent == null ? 0 : this.parent.depth + 1;
  }

  /** Whether this is the given work, or was started by it. */
  public boolean within(Lineage other) {
    return this == other || (parent != null && parent.within(other));
  }
}
