package dev.mishap.spring.internal.listener;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.port.CauseChain;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;

/** Reports one container's failures where Spring or the application decides about the message. */
public final class ListenerIncidents {
  @SuppressWarnings("ThreadLocalUsage") // Each container has its own.
  private final ThreadLocal<@Nullable WeakReference<Throwable>> last = new ThreadLocal<>();

  private final Mishap mishap;

  public ListenerIncidents(Mishap mishap) {
    this.mishap = mishap;
  }

  /**
   * Never throws.
   *
   * @param headers the message's, so that the secrets among them are masked
   */
  public void report(
      Throwable thrown, String source, Map<String, String> details, Map<String, String> headers) {
    Throwable own = ListenerExceptions.unwrap(thrown);
    last.set(new WeakReference<>(own));
    Outcome outcome =
        mishap.handle(own, new ListenerChannel("the listener on " + source, details, headers));
    if (outcome.quit()) {
      // Spring's shutdown hook waits for this thread.
      mishap.beginExit(outcome.exitCode());
    }
  }

  /** Reports a failure that reached the container's error handler, unless that has been done. */
  public void reportIfNew(Throwable thrown, String source) {
    if (!hasReported(thrown)) {
      report(thrown, source, Map.of(), Map.of());
    }
  }

  /** Whether this is the failure that was last reported on this thread. */
  public boolean hasReported(Throwable thrown) {
    WeakReference<Throwable> reported = last.get();
    return reported != null && reported.refersTo(ListenerExceptions.unwrap(thrown));
  }

  /**
   * Reports the failures that the error handler of a listener's annotation keeps from its
   * container.
   *
   * @param errorHandler has the calls of that handler pass an interceptor; null if there is none
   */
  public void watchErrorHandler(@Nullable Consumer<MethodInterceptor> errorHandler, String source) {
    if (errorHandler == null) {
      return;
    }
    errorHandler.accept(
        call -> {
          CauseChain thrownOn = null;
          try {
            return call.proceed();
          } catch (Throwable thrown) {
            thrownOn = CauseChain.of(thrown);
            throw thrown;
          } finally {
            for (Object argument : call.getArguments()) {
              if (argument instanceof Throwable failure
                  && (thrownOn == null || !thrownOn.contains(ListenerExceptions.unwrap(failure)))) {
                report(failure, source, Map.of(), Map.of());
              }
            }
          }
        });
  }

  /**
   * A task, because the failure escaped from the application. A REPORT would tell reporters that it
   * was handled, and the log entry of a QUEUE would name an action that nobody takes.
   */
  private record ListenerChannel(
      String name, Map<String, String> details, Map<String, String> headers) implements Channel {
    @Override
    public Kind kind() {
      return Kind.TASK;
    }

    @Override
    public Collection<String> headerNames() {
      return headers.keySet();
    }

    @Override
    public @Nullable String header(String name) {
      return headers.get(name);
    }
  }
}
