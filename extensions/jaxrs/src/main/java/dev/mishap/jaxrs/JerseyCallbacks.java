package dev.mishap.jaxrs;

import jakarta.ws.rs.container.CompletionCallback;
import java.util.List;
import java.util.Queue;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.server.AsyncContext;

/**
 * Jersey tells an async response's completion callbacks only of a failure that no mapper took. They
 * may roll back or count, so they are still told of one that only Mishap took.
 */
final class JerseyCallbacks {
  private JerseyCallbacks() {}

  static void willHear(Throwable failure, InjectionManager injection) {
    try {
      Internals runners =
          new Internals(injection.getInstance(AsyncContext.class)).field(List.class.getName());
      for (Object runner : runners == null ? List.of() : (List<?>) runners.value()) {
        Internals queue = new Internals(runner).field(Queue.class.getName());
        if (queue != null && runner.getClass().getName().endsWith("$CompletionCallbackRunner")) {
          @SuppressWarnings("unchecked") // That runner's own type argument.
          Queue<CompletionCallback> callbacks = (Queue<CompletionCallback>) queue.value();
          for (int left = callbacks.size(); left > 0; left--) {
            CompletionCallback own = callbacks.remove();
            callbacks.add(thrown -> own.onComplete(thrown == null ? failure : thrown));
          }
        }
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      // They then hear what any mapper would let them.
    }
  }
}
