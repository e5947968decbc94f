package dev.mishap.port;

import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.snapshot.RemoteReplies;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An exception and its causes, outermost first. The application's exceptions may have causes that
 * form a circle, and methods that throw. Nothing here throws or loops for such an exception: what
 * cannot be read counts as absent. Immutable.
 */
public final class CauseChain implements Iterable<Throwable> {
  private final List<Throwable> links;

  private CauseChain(List<Throwable> links) {
    this.links = links;
  }

  /** Reads the chain, in which each exception then is once. */
  public static CauseChain of(Throwable thrown) {
    return new CauseChain(List.copyOf(Causes.chain(thrown)));
  }

  @Override
  public Iterator<Throwable> iterator() {
    return links.iterator();
  }

  /** Returns the exception, and then its causes. */
  public Stream<Throwable> stream() {
    return links.stream();
  }

  /** Returns the last cause, or the exception itself if it has none. */
  public Throwable root() {
    return links.get(links.size() - 1);
  }

  /** Returns whether this very object is in the chain. */
  public boolean contains(@Nullable Throwable wanted) {
    return stream().anyMatch(link -> link == wanted);
  }

  /** Returns the outermost exception of this type, or null. */
  public <T> @Nullable T find(Class<T> type) {
    return stream().filter(type::isInstance).findFirst().map(type::cast).orElse(null);
  }

  /**
   * Returns the exception that rules are matched against. That is the first which does more than
   * carry another, as a {@code CompletionException} or a {@code ServletException} does.
   */
  public Throwable unwrap() {
    return unwrap(link -> false);
  }

  /** As {@link #unwrap()}, and also looks through the wrappers of the port's own framework. */
  public Throwable unwrap(Predicate<Throwable> isWrapper) {
    for (Throwable link : links) {
      if (!Causes.isWrapper(link.getClass().getName()) && !isWrapper.test(link)) {
        return link;
      }
    }
    return root();
  }

  /**
   * Returns the id of another service's incident, if a client's exception in the chain has one. It
   * is a UUID, or null.
   */
  public @Nullable String upstreamIncident() {
    return RemoteReplies.incidentId(links.get(0));
  }

  /** Returns an exception's message, or null. */
  public static @Nullable String message(Throwable thrown) {
    try {
      return thrown.getMessage();
    } catch (Throwable unreadable) {
      return null;
    }
  }

  /** Returns an exception's frames, innermost first. */
  public static List<StackTraceElement> frames(Throwable thrown) {
    try {
      return List.of(thrown.getStackTrace());
    } catch (Throwable unreadable) {
      return List.of();
    }
  }

  /**
   * Returns whether an exception's class or one of its superclasses has one of these names. This
   * lets a port know the exceptions of a library that may be absent.
   */
  public static boolean isA(Throwable thrown, Set<String> classNames) {
    for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
      if (classNames.contains(type.getName())) {
        return true;
      }
    }
    return false;
  }
}
