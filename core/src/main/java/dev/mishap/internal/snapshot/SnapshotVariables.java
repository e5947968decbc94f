package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Variable;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.variables.Agent;
import dev.mishap.internal.variables.RecordedValue;
import dev.mishap.internal.variables.VariableMasker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The variables of a snapshot's frames. They are fetched at once, and masked on first use. */
final class SnapshotVariables {
  private final List<List<RecordedValue>> all = new ArrayList<>();

  /** A frame that a cause shares with its wrapper has the very same list in both. */
  private final IdentityHashMap<List<RecordedValue>, List<Variable>> masked =
      new IdentityHashMap<>();

  private final IdentityHashMap<SnapshotNode, List<List<RecordedValue>>> byNode =
      new IdentityHashMap<>();
  private final Supplier<Masker> base;
  private @Nullable VariableMasker masker;

  private SnapshotVariables(Supplier<Masker> base) {
    this.base = base;
  }

  static void attachTo(SnapshotNode top, Supplier<Masker> masker) {
    new SnapshotVariables(masker).fetch(top, null);
  }

  /** Returns the variables of one element of a throwable's trace. */
  synchronized List<Variable> of(SnapshotNode node, int index) {
    List<List<RecordedValue>> frames = byNode.getOrDefault(node, List.of());
    if (index >= frames.size() || frames.get(index).isEmpty()) {
      return List.of();
    }
    return masked.computeIfAbsent(frames.get(index), masker()::mask);
  }

  synchronized VariableMasker masker() {
    if (masker == null) {
      masker = new VariableMasker(base.get(), all);
    }
    return masker;
  }

  private void fetch(SnapshotNode node, @Nullable SnapshotNode enclosing) {
    List<List<RecordedValue>> frames =
        new ArrayList<>(Agent.variables(node.throwable(), node.stack()));
    all.addAll(frames);
    if (enclosing != null) {
      inherit(frames, node.stack(), enclosing);
    }
    byNode.put(node, frames);
    node.setVariables(this);
    for (SnapshotNode suppressed : node.suppressedNodes()) {
      fetch(suppressed, node);
    }
    SnapshotNode cause = node.cause();
    if (cause != null) {
      fetch(cause, node);
    }
  }

  /**
   * A cause goes no further than the method that caught it, but its wrapper goes on through the
   * callers that both traces show.
   */
  private void inherit(
      List<List<RecordedValue>> frames, StackTraceElement[] stack, SnapshotNode enclosing) {
    List<List<RecordedValue>> outer = byNode.getOrDefault(enclosing, List.of());
    if (outer.isEmpty()) {
      return;
    }
    StackTraceElement[] outerStack = enclosing.stack();
    if (frames.isEmpty()) {
      frames.addAll(Collections.nCopies(stack.length, List.of()));
    }
    for (int i = stack.length - 1, j = outerStack.length - 1;
        i >= 0 && j >= 0 && stack[i].equals(outerStack[j]) && frames.get(i).isEmpty();
        i--, j--) {
      frames.set(i, outer.get(j));
    }
  }
}
