package dev.mishap.internal.work;

import dev.mishap.Registration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of time in which a thread does one {@link Work}. A thread's scopes form a stack, whose
 * innermost open scope says what the current work is. The stack is static because a log appender,
 * which the logging back end creates, has no other way to find it.
 */
public final class Scope implements Registration {
  private static final ThreadLocal<@Nullable Scope> INNERMOST = new ThreadLocal<>();

  private static final List<Supplier<@Nullable Work>> LOCATORS = new CopyOnWriteArrayList<>();

  private final Work work;
  private final boolean endsInner;

  /** Only the scope's own thread uses this. */
  private @Nullable Scope outer;

  /** Any thread may set this. The scope's own thread then takes it off the stack. */
  private volatile boolean closed;

  private Scope(Work work, boolean endsInner) {
    this.work = work;
    this.endsInner = endsInner;
    this.outer = innermostOpen();
    INNERMOST.set(this);
  }

  /**
   * Opens a scope whose end is also the end of the scopes inside it. One that was left open would
   * stay on a pool's thread for good, and keep the classes of an undeployed application loaded.
   */
  static Scope nested(Work work) {
    return new Scope(work, true);
  }

  /** Opens a scope whose end leaves all other scopes as they are. */
  public static Scope independent(Work work) {
    return new Scope(work, false);
  }

  static @Nullable Work currentWork() {
    Scope scope = innermostOpen();
    if (scope != null) {
      return scope.work;
    }
    for (Supplier<@Nullable Work> locator : LOCATORS) {
      Work found = locator.get();
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Adds a way to find the work of a thread that has no open scope. */
  public static void locateBy(Supplier<@Nullable Work> locator) {
    LOCATORS.add(locator);
  }

  @Override
  public void close() {
    closed = true;
    Scope inner = null;
    for (Scope each = INNERMOST.get(); each != null; inner = each, each = each.outer) {
      if (each == this) {
        if (inner == null || endsInner) {
          INNERMOST.set(outer);
        } else {
          inner.outer = outer;
        }
        return;
      }
    }
  }

  private static @Nullable Scope innermostOpen() {
    Scope innermost = INNERMOST.get();
    Scope open = innermost;
    while (open != null && open.closed) {
      open = open.outer;
    }
    if (open != innermost) {
      INNERMOST.set(open);
    }
    return open;
  }
}
