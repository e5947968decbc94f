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

/** Hashes what two occurrences of one bug share, and two bugs do not. Used once. */
final class Fingerprint {
  private static final int FEWEST_REPEATS = 3;

  private final Predicate<String> application;
  private long hash = 0xcbf29ce484222325L;
  private boolean located;

  private Fingerprint(Predicate<String> application) {
    this.application = application;
  }

  /** Takes the types from every subject, and the frames from the last. */
  static long of(
      List<SnapshotNode> subjects, Predicate<String> application, Supplier<String> place) {
    Fingerprint print = new Fingerprint(application);
    List<SnapshotNode> chain = List.of();
    for (SnapshotNode subject : subjects) {
      chain = print.addTypes(subject);
    }
    // Reading frames is the main cost of a repeat, so an outer throwable's frames are read only
    // when those of its cause never reach the application.
    int next = chain.size() - 1;
    while (next >= 0 && !print.addSite(chain.get(next))) {
      next--;
    }
    if (!print.located) {
      print.addPlace(place.get());
    }
    return print.hash;
  }

  private List<SnapshotNode> addTypes(SnapshotNode first) {
    List<SnapshotNode> chain = new ArrayList<>(4);
    List<String> types = new ArrayList<>(4);
    for (SnapshotNode node = first; node != null && !node.circular(); node = node.cause()) {
      // How many exceptions a batch has linked is chance. So is how often one was wrapped.
      if (node.linked()) {
        break;
      }
      chain.add(node);
      String type = GeneratedCode.stableName(node.type());
      if (!types.contains(type) && !(Causes.isWrapper(type) && node.cause() != null)) {
        types.add(type);
        add(type);
      }
    }
    return chain;
  }

  /** Returns whether that says enough. */
  private boolean addSite(SnapshotNode node) {
    Throwable throwable = node.throwable();
    if (throwable instanceof OutOfMemoryError && addFullMemory(node.rawMessage())) {
      return true;
    }
    if (throwable instanceof StackOverflowError && addCycle(node.stack())) {
      return true;
    }
    // This wrapper is made by whichever thread completes the future.
    return !(throwable instanceof CompletionException && node.cause() != null)
        && addFrames(node.site());
  }

  /** A full heap fails whichever code asks next. */
  private boolean addFullMemory(@Nullable String message) {
    String text = message == null ? "" : message;
    boolean heap = text.startsWith("Java heap space") || text.startsWith("GC overhead");
    if (!heap && !text.startsWith("Metaspace") && !text.startsWith("Compressed class space")) {
      return false;
    }
    add(heap ? "heap" : "classes");
    located = true;
    return true;
  }

  /** The stack runs out anywhere in a recursion or in what it calls, so its methods form a set. */
  private boolean addCycle(StackTraceElement[] stack) {
    Map<String, Integer> counts = new HashMap<>();
    TreeSet<String> own = new TreeSet<>();
    TreeSet<String> all = new TreeSet<>();
    for (int i = stack.length / 2; i < stack.length; i++) {
      String className = stack[i].getClassName();
      String method = className + "." + stack[i].getMethodName();
      if (counts.merge(method, 1, Integer::sum) == FEWEST_REPEATS
          && !GeneratedCode.isPlumbing(stack[i])) {
        (application.test(className) ? own : all).add(method);
      }
    }
    for (String method : own.isEmpty() ? all : own) {
      add(method);
      located = true;
    }
    return !own.isEmpty() || !all.isEmpty();
  }

  private boolean addFrames(ThrowSite site) {
    boolean outer = located;
    addAll(site.makers());
    if (!outer || site.inApplication()) {
      addAll(site.frames());
    }
    return site.inApplication();
  }

  private void addAll(int[] values) {
    for (int value : values) {
      add(value);
      located = true;
    }
  }

  /** The JVM leaves out the frames of an exception that it throws often. */
  private void addPlace(String place) {
    for (String segment : Text.split(place, '/')) {
      add(withoutIds(segment));
    }
    if (place.isEmpty()) {
      for (StackTraceElement frame : new Throwable().getStackTrace()) {
        if (application.test(frame.getClassName())) {
          addAll(ThrowSite.describe(List.of(frame), 0, 0));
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
