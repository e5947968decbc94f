package dev.mishap.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Tells the application's listeners first, and answers a time-out or an error that they leave. */
final class AsyncListeners implements AsyncListener {
  private record Entry(AsyncListener listener, ServletRequest request, ServletResponse response) {}

  private interface Call {
    void on(AsyncListener listener, AsyncEvent event) throws IOException;
  }

  private final List<Entry> entries = new CopyOnWriteArrayList<>();
  private final GuardedAsyncContext context;
  private final Exchange exchange;
  private final AtomicBoolean toldOfEnd = new AtomicBoolean();
  private volatile boolean toldOfFailure;

  AsyncListeners(GuardedAsyncContext context, Exchange exchange) {
    this.context = context;
    this.exchange = exchange;
  }

  void add(AsyncListener listener, ServletRequest request, ServletResponse response) {
    entries.add(new Entry(listener, request, response));
  }

  /** Tells the listeners of a new cycle, once it has its guard for them to register with. */
  void announce(AsyncContext next) {
    tell(AsyncListener::onStartAsync, next, null);
  }

  /** Does for a failure that the filter has caught what the container would have done. */
  void tellOfFailure(Throwable thrown) {
    if (!toldOfFailure) {
      toldOfFailure = true;
      tell(AsyncListeners::onErrorUnlessAgents, context, thrown);
    }
  }

  /**
   * OpenTelemetry's agent would end the request's span with the unmasked exception, before Mishap
   * has seen it. Left alone, it ends the span when the answer is complete.
   */
  private static void onErrorUnlessAgents(AsyncListener listener, AsyncEvent event)
      throws IOException {
    if (!listener.getClass().getName().startsWith("io.opentelemetry.javaagent.")) {
      listener.onError(event);
    }
  }

  /** Tells of the end once. After an abort, Tomcat would do it twice and Jetty never. */
  void tellOfEnd(@Nullable Throwable thrown) {
    if (toldOfEnd.compareAndSet(false, true)) {
      tell(AsyncListener::onComplete, context, thrown);
    }
  }

  @Override
  public void onStartAsync(AsyncEvent event) {}

  @Override
  public void onTimeout(AsyncEvent event) {
    tell(AsyncListener::onTimeout, context, null);
    if (context.open() && isEventStream(context.getResponse())) {
      // That is how such a stream usually ends, and its client connects again.
      context.complete();
    } else if (context.open()) {
      exchange.failures.answerAndFinish(
          new PortFailure(503, "The async request timed out", null, Level.ERROR));
    }
  }

  @Override
  public void onError(AsyncEvent event) {
    Throwable thrown = event.getThrowable();
    if (!toldOfFailure) {
      tell(AsyncListener::onError, context, thrown);
    }
    if (context.open() && thrown != null && !exchange.taken()) {
      // Every way into the application's code is guarded, so this came from the connection.
      exchange.failures.answerAndFinish(
          thrown instanceof IOException broken ? exchange.writeFailed(broken) : thrown);
    }
  }

  @Override
  public void onComplete(AsyncEvent event) {
    exchange.failures.end();
    tellOfEnd(event.getThrowable());
  }

  private static boolean isEventStream(ServletResponse response) {
    return response.isCommitted()
        && requireNonNullElse(response.getContentType(), "").startsWith("text/event-stream");
  }

  private void tell(Call call, AsyncContext about, @Nullable Throwable thrown) {
    for (Entry entry : entries) {
      try {
        call.on(entry.listener(), new AsyncEvent(about, entry.request(), entry.response(), thrown));
      } catch (Throwable e) {
        exchange.mishap.report(e);
      }
    }
  }
}
