package dev.mishap.internal.snapshot;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hashes what two occurrences of one bug share, and two bugs do not. Complete once it is made. */
public final class Fingerprint {
  /** Stores keep this beside each fingerprint. Raise it with any change to what is hashed. */
  public static final int VERSION = 1;

  private static final int FEWEST_REPEATS = 3;

  private final Predicate<String> application;
  private long hash = 0xcbf29ce484222325L;
  private long lines;

  /** Takes the types from every subject, and the frames from the last. */
  Fingerprint(List<SnapshotNode> subjects, Predicate<String> application, Supplier<String> place) {
    this.application = application;
    List<SnapshotNode> chain = List.of();
    for (SnapshotNode subject : subjects) {
      chain = addTypes(subject);
    }
    if (!addSite(chain)) {
      addPlace(place.get());
    }
  }

  /** Returns the fingerprint, which also depends on the error code if there is one. */
  public long of(@Nullable String code) {
    return code == null ? hash : mix(hash, code.hashCode());
  }

  /** Returns a hash that also depends on line numbers, and so holds for one build only. */
  public long withLines(@Nullable String code) {
    return of(code) ^ lines;
  }

  private List<SnapshotNode> addTypes(SnapshotNode first) {
    List<SnapshotNode> chain = new ArrayList<>(4);
    List<Integer> types = new ArrayList<>(4);
    for (SnapshotNode node = first; node != null && !node.circular(); node = node.cause()) {
      // How many exceptions a batch has linked is chance. So is how often one was wrapped.
      if (node.linked()) {
        break;
      }
      chain.add(node);
      int type = GeneratedCode.stableHash(node.type());
      if (!types.contains(type) && !(Causes.isWrapper(node.type()) && node.cause() != null)) {
        types.add(type);
        add(type);
      }
    }
    return chain;
  }

  /**
   * Goes from the root cause outwards, to the first trace that reaches the application. Reading
   * frames is the main cost of a repeat, so no further ones are read. Returns false if there are no
   * frames to go by.
   */
  private boolean addSite(List<SnapshotNode> chain) {
    ThrowSite best = null;
    for (int i = chain.size() - 1; i >= 0 && (best == null || !best.inApplication()); i--) {
      SnapshotNode node = chain.get(i);
      Throwable throwable = node.throwable();
      if ((throwable instanceof OutOfMemoryError && addFullMemory(node.rawMessage()))
          || (throwable instanceof StackOverflowError && addCycle(node.stack()))) {
        return true;
      }
      // This wrapper is made by whichever thread completes the future.
      if (!(throwable instanceof CompletionException && node.cause() != null)) {
        ThrowSite site = node.site();
        if (site.inApplication() || (best == null && !site.isEmpty())) {
          best = site;
          lines = 31 * lines + site.lines();
        }
      }
    }
    if (best != null) {
      add((int) best.names());
      add((int) (best.names() >>> 32));
    }
    return best != null;
  }

  /** A full heap fails whichever code asks next. */
  private boolean addFullMemory(@Nullable String message) {
    String text = message == null ? "" : message;
    boolean heap = text.startsWith("Java heap space") || text.startsWith("GC overhead");
    if (!heap && !text.startsWith("Metaspace") && !text.startsWith("Compressed class space")) {
      return false;
    }
    add(heap ? "heap" : "classes");
    return true;
  }

  /** The stack runs out anywhere in a recursion or in what it calls, so its methods form a set. */
  private boolean addCycle(StackTraceElement[] stack) {
    Map<Integer, Integer> counts = new HashMap<>();
    TreeSet<Integer> own = new TreeSet<>();
    TreeSet<Integer> libraries = new TreeSet<>();
    for (int i = stack.length / 2; i < stack.length; i++) {
      int method = ThrowSite.ofMethod(stack[i]);
      if (counts.merge(method, 1, Integer::sum) == FEWEST_REPEATS
          && !GeneratedCode.isPlumbing(stack[i])) {
        if (application.test(stack[i].getClassName())) {
          own.add(method);
        } else {
          libraries.add(ThrowSite.packageOf(stack[i]).hashCode());
        }
      }
    }
    for (int part : own.isEmpty() ? libraries : own) {
      add(part);
    }
    return !own.isEmpty() || !libraries.isEmpty();
  }

  /** The JVM leaves out the frames of an exception that it throws often. */
  private void addPlace(String place) {
    for (String segment : Text.split(place, '/')) {
      add(withoutIds(segment));
    }
    if (place.isEmpty()) {
      for (StackTraceElement frame : new Throwable().getStackTrace()) {
        if (application.test(frame.getClassName())) {
          add(ThrowSite.ofMethod(frame));
          return;
        }
      }
    }
  }

  /** Makes one of {@code /orders/7} and {@code /orders/8}, and of the threads of a pool. */
  private static String withoutIds(String segment) {
    if (segment.matches("v\\d{1,2}")) {
      return segment;
    }
    return segment.matches("(?i)[0-9a-f-]{16,}|(?=.*\\d)[\\w%=]+")
        ? "#"
        : segment.replaceAll("[\\p{Alnum}&&\\D]*+\\d\\p{Alnum}*+", "#");
  }

  private void add(String text) {
    add(text.hashCode());
  }

  private void add(int value) {
    hash = mix(hash, value);
  }

  static long mix(long hash, int value) {
    return Long.rotateLeft((hash ^ value) * 0x9e3779b97f4a7c15L, 29);
  }
}
