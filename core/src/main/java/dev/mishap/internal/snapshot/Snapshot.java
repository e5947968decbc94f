package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Failure;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.Agent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A throwable with its causes and suppressed exceptions, each read once and within the limits. */
public final class Snapshot {
  /** Starts the message of a throwable whose own could not be read. */
  public static final String UNREADABLE = "[getMessage() threw ";

  private final SnapshotOptions options;
  private final IdentityHashMap<Throwable, SnapshotNode> nodes = new IdentityHashMap<>(4);
  private final SnapshotNode top;
  private final List<SnapshotNode> subjects = new ArrayList<>(2);
  private final List<String> rawMessages = new ArrayList<>(2);
  private Set<Throwable> linked = Set.of();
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
    if (options.variables() && Agent.isRunning()) {
      SnapshotVariables.attachTo(top, options.masker());
    }
    subjects.add(top);
    // A translation is made in one place for all the failures that it stands for.
    SnapshotNode original =
        replaced.isEmpty() ? null : nodes.get(replaced.get(replaced.size() - 1));
    if (original != null) {
      subjects.add(original);
    }
  }

  /** Returns the outermost throwable, wrappers included. */
  public Failure top() {
    return top;
  }

  public Set<Throwable> throwables() {
    return nodes.keySet();
  }

  /** Returns the messages unmasked, each before that of its cause. */
  public List<String> rawMessages() {
    return rawMessages;
  }

  /** Returns the part of the snapshot for a throwable, reading it apart if a limit left it out. */
  public Failure of(Throwable throwable) {
    SnapshotNode node = nodes.get(throwable);
    return node != null ? node : new SnapshotNode(throwable, options, false);
  }

  /**
   * Returns the original if any logger can be trusted with it, or else a stand-in. A structured log
   * names the outermost class as the error's type, so wrappers are taken off. One that has anything
   * of its own to say is shown as suppressed.
   */
  public Throwable forLogger() {
    SnapshotNode subject = top;
    List<SnapshotNode> wrappers = new ArrayList<>(0);
    for (SnapshotNode cause = subject.cause();
        cause != null && !cause.circular() && Causes.isWrapper(subject.type());
        cause = subject.cause()) {
      if (subject.addsTo(cause)) {
        wrappers.add(subject);
      }
      subject = cause;
    }
    boolean sound = whole && wrappers.isEmpty();
    for (SnapshotNode node : nodes.values()) {
      sound = sound && node.printsAsRead();
    }
    if (sound) {
      return subject.throwable();
    }
    StandIn standIn = StandIn.of(subject);
    for (SnapshotNode wrapper : wrappers) {
      standIn.addSuppressed(StandIn.of(wrapper, null));
    }
    return standIn;
  }

  /**
   * Returns a hash of the chain's types and of where it was thrown.
   *
   * @param place names the work, and is asked only if there are no frames to go by
   */
  public Fingerprint fingerprint(Supplier<String> place) {
    return new Fingerprint(subjects, options.application(), place);
  }

  /**
   * Whether a failure is not really a cause, but an exception that JDBC or JMS linked to another.
   */
  public static boolean isLinked(Failure failure) {
    return failure instanceof SnapshotNode node && node.linked();
  }

  /** Settles the masking now, so that the snapshot no longer needs its request. */
  public void settle() {
    for (SnapshotNode node : nodes.values()) {
      node.message();
      node.description();
    }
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
      Throwable cause = causeOf(next);
      next = cause != null ? cause : linkOf(next, walked);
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
      if (!linked.isEmpty() && linked.contains(kept.get(i).throwable())) {
        kept.get(i).markLinked();
      }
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
      if (node.rawMessage() != null) {
        rawMessages.add(node.rawMessage());
      }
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
    // The place of the cause was taken, so the linked exception goes beside it.
    Throwable link = node.cut() == null ? linkOf(node.throwable(), nodes.keySet()) : null;
    if (link != null) {
      suppressed = Arrays.copyOf(suppressed, suppressed.length + 1);
      suppressed[suppressed.length - 1] = link;
    }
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

  /** Returns the exception that JDBC or JMS linked to this one, unless it is shown anyway. */
  private @Nullable Throwable linkOf(Throwable throwable, Set<Throwable> walked) {
    Throwable link = ThrowableTraits.linked(throwable);
    if (link == null || nodes.containsKey(link) || walked.contains(link)) {
      return null;
    }
    if (linked.isEmpty()) {
      linked = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    linked.add(link);
    whole = false;
    return link;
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
