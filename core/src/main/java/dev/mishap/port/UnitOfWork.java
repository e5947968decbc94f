package dev.mishap.port;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.internal.work.Scope;
import dev.mishap.internal.work.Work;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request that is done in steps, on threads that it shares with other requests, as on an event
 * loop. It collects the log lines and problems of all its steps, and of no other work.
 *
 * <pre>{@code
 * UnitOfWork work = UnitOfWork.of(mishap);
 * try (Registration step = work.enter()) {
 *   orders.ship(id);
 * }
 * }</pre>
 *
 * <p>Enter it around {@link Mishap#handle} too. It needs no end, since nothing refers to it between
 * its steps. Thread-safe. Work that has a thread to itself needs only {@link Mishap#begin}.
 */
public final class UnitOfWork {
  private final Work work;

  private UnitOfWork(Work work) {
    this.work = work;
  }

  /** Returns new work, which no thread has entered yet. */
  public static UnitOfWork of(Mishap mishap) {
    try (Registration first = mishap.begin()) {
      return new UnitOfWork(requireNonNull(Work.current()));
    }
  }

  /**
   * Says how to find the work of a thread that has entered none. It is for a framework that knows
   * which request a thread is serving, and has no hook around each step. Call it once, as it holds
   * for the life of the JVM.
   *
   * @param locator called for each log line, so it must be quick, and must neither log nor throw
   */
  public static void locateBy(Supplier<@Nullable UnitOfWork> locator) {
    requireNonNull(locator, "locator");
    Scope.locateBy(
        () -> {
          UnitOfWork found = locator.get();
          return found == null ? null : found.work;
        });
  }

  /**
   * Makes this the work of the calling thread until the result is closed. Steps may be closed in
   * any order and on any thread, and several threads may be in the same work at once.
   */
  public Registration enter() {
    return Scope.independent(work);
  }
}
