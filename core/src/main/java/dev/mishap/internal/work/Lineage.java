package dev.mishap.internal.work;

import org.jspecify.annotations.Nullable;

/** The identity of a unit of work, and of the work that started it. */
public final class Lineage {
  /** A task that submits its own successor would otherwise grow a chain without end. */
  private static final int DEEPEST = 16;

  private final @Nullable Lineage parent;
  private final int depth;
  private @Nullable Object owner;

  Lineage(@Nullable Lineage parent) {
    this.parent = parent == null || parent.depth >= DEEPEST ? null : parent;
    this.depth = this.parent == null ? 0 : this.parent.depth + 1;
  }

  /** Says whose work this is. Call it before the work starts any other. */
  public void setOwner(Object owner) {
    this.owner = owner;
  }

  /** Returns the owner of this work, or of the work that started it, or null. */
  public @Nullable Object owner() {
    return owner != null || parent == null ? owner : parent.owner();
  }

  /** Whether this is the given work, or was started by it. */
  public boolean within(Lineage other) {
    return this == other || (parent != null && parent.within(other));
  }
}
