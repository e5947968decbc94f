package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Failure;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A throwable with its causes and suppressed exceptions, each read once and within the limits. */
public final class Snapshot {
  /** Starts the message of a throwable whose own could not be read. */
  public static final String UNREADABLE = "[getMessage() threw ";

  private final SnapshotOptions options;
  private final IdentityHashMap<Throwable, SnapshotNode> nodes = new IdentityHashMap<>(4);
  private final SnapshotNode top;
  private int budget;
  private boolean whole = true;

  /**
   * Reads the shape and the messages now, and the frames on first use.
   *
   * @param replaced throwables that {@code thrown} stands for; one that is not among its causes is
   *     shown as suppressed, so that translating an exception loses nothing
   */
  public Snapshot(Throwable thrown, List<Throwable> replaced, SnapshotOptions options) {
    this.options = options;
    this.budget = options.maxThrowables();
    this.top = read(thrown);
    for (Throwable earlier : replaced) {
      if (!nodes.containsKey(earlier)) {
        whole = false;
        top.addSuppressed(read(earlier));
      }
    }
  }

  /** Returns the outermost throwable, wrappers included. */
  public Failure top() {
    return top;
  }

  /** Returns the part of the snapshot for a throwable, reading it apart if a limit left it out. */
  public Failure of(Throwable throwable) {
    SnapshotNode node = nodes.get(throwable);
    return node != null ? node : new SnapshotNode(throwable, options, false);
  }

  /** Returns the original if any logger can be trusted with it, or else a stand-in. */
  public Throwable forLogger() {
    boolean sound = whole;
    for (SnapshotNode node : nodes.values()) {
      sound = sound && node.printsAsRead();
    }
    return sound ? top.throwable() : StandIn.of(top);
  }

  /** Returns a hash of the chain's types and of the throw site. Messages play no part. */
  public long fingerprint() {
    long hash = 0xcbf29ce484222325L;
    List<SnapshotNode> chain = new ArrayList<>();
    for (SnapshotNode node = top; node != null && !node.circular(); node = node.cause()) {
      hash = mix(hash, node.type().hashCode());
      chain.add(node);
    }
    // Reading frames is the main cost of a repeat, so an outer throwable's frames are read only
    // when those of its cause never reach the application.
    for (int i = chain.size() - 1; i >= 0; i--) {
      StackTraceElement[] stack = chain.get(i).stack();
      int site = 0;
      while (site < stack.length && !options.application().test(stack[site].getClassName())) {
        site++;
      }
      hash = stack.length == 0 ? hash : mix(hash, stack[0]);
      if (site < stack.length) {
        hash = mix(hash, stack[site]);
        // A named constructor is the site of every exception that it makes, so its caller counts.
        boolean factory =
            site + 1 < stack.length && stack[site].getClassName().equals(chain.get(i).type());
        return factory ? mix(hash, stack[site + 1]) : hash;
      }
    }
    return hash;
  }

  /** Settles the masking now, so that the snapshot no longer needs its request. */
  public void settle() {
    for (SnapshotNode node : nodes.values()) {
      node.message();
    }
  }

  private static long mix(long hash, StackTraceElement frame) {
    return mix(
        mix(mix(hash, frame.getClassName().hashCode()), frame.getMethodName().hashCode()),
        frame.getLineNumber());
  }

  private static long mix(long hash, int value) {
    return Long.rotateLeft((hash ^ value) * 0x9e3779b97f4a7c15L, 29);
  }

  private SnapshotNode read(Throwable first) {
    List<Throwable> chain = new ArrayList<>(2);
    Set<Throwable> walked = Collections.newSetFromMap(new IdentityHashMap<>(2));
    Throwable next = first;
    while (next != null
        && !nodes.containsKey(next)
        && chain.size() < Causes.LONGEST_CHAIN
        && walked.add(next)) {
      chain.add(next);
      next = causeOf(next);
    }
    List<SnapshotNode> kept = keep(chain);
    if (next != null) {
      whole = false;
      if (chain.size() < Causes.LONGEST_CHAIN) {
        kept.add(new SnapshotNode(next, options, true));
        budget--;
      }
    }
    for (int i = 1; i < kept.size(); i++) {
      kept.get(i - 1).setCause(kept.get(i));
    }
    for (SnapshotNode node : kept) {
      if (!node.circular()) {
        readSuppressed(node);
      }
    }
    return kept.get(0);
  }

  /** Keeps the outermost throwables and the root. */
  private List<SnapshotNode> keep(List<Throwable> chain) {
    int count = Math.min(chain.size(), Math.max(budget, 2));
    List<SnapshotNode> kept = new ArrayList<>(count + 1);
    for (int i = 0; i < count; i++) {
      Throwable throwable = chain.get(i == count - 1 ? chain.size() - 1 : i);
      SnapshotNode node = new SnapshotNode(throwable, options, false);
      nodes.put(throwable, node);
      kept.add(node);
    }
    budget -= count;
    if (count < chain.size()) {
      whole = false;
      kept.get(count - 2).addCut(Text.count(chain.size() - count, "cause") + " omitted");
    }
    return kept;
  }

  private void readSuppressed(SnapshotNode node) {
    Throwable[] suppressed = node.throwable().getSuppressed();
    node.expectSuppressed(suppressed.length);
    for (int i = 0; i < suppressed.length; i++) {
      // Two, because a suppressed exception keeps its root as well.
      if (budget < 2) {
        whole = false;
        node.addCut(Text.count(suppressed.length - i, "suppressed exception") + " omitted");
        return;
      }
      node.addSuppressed(read(suppressed[i]));
    }
  }

  private @Nullable Throwable causeOf(Throwable throwable) {
    try {
      return throwable.getCause();
    } catch (Throwable e) {
      whole = false;
      return null;
    }
  }
}
