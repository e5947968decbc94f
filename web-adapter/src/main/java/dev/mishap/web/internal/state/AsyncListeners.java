package dev.mishap.web.internal.state;

import dev.mishap.Mishap;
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

/**
 * The application's listeners of one async cycle. The container never sees a failure that the
 * filter has caught, so it is the filter that keeps the listeners and tells them.
 */
public final class AsyncListeners {
  private record Entry(AsyncListener listener, ServletRequest request, ServletResponse response) {}

  /** One of a listener's methods. */
  public interface Call {
    void on(AsyncListener listener, AsyncEvent event) throws IOException;
  }

  private final List<Entry> entries = new CopyOnWriteArrayList<>();
  private final AsyncContext guarded;
  private final Mishap mishap;
  private final AtomicBoolean toldOfEnd = new AtomicBoolean();
  private volatile boolean toldOfCaught;

  public AsyncListeners(AsyncContext guarded, Mishap mishap) {
    this.guarded = guarded;
    this.mishap = mishap;
  }

  /** Returns the context that the application was given, which is also that of its events. */
  public AsyncContext context() {
    return guarded;
  }

  public void add(AsyncListener listener, ServletRequest request, ServletResponse response) {
    entries.add(new Entry(listener, request, response));
  }

  /**
   * Does for a failure that the filter has caught what the container would have done. The listener
   * of OpenTelemetry's agent is left out, as it would end the request's span with the unmasked
   * exception. Left alone, it ends the span when the answer is complete.
   */
  void tellOfCaught(Throwable thrown) {
    if (!toldOfCaught) {
      toldOfCaught = true;
      Call unlessAgents =
          (listener, event) -> {
            if (!listener.getClass().getName().startsWith("io.opentelemetry.javaagent.")) {
              listener.onError(event);
            }
          };
      tell(unlessAgents, guarded, thrown);
    }
  }

  /** Passes on the container's own error, unless the listeners know of a failure already. */
  public void tellOfError(@Nullable Throwable thrown) {
    if (!toldOfCaught) {
      tell(AsyncListener::onError, guarded, thrown);
    }
  }

  /** Tells of the end once. After an abort, Tomcat would do it twice and Jetty never. */
  public void tellOfEnd(@Nullable Throwable thrown) {
    if (toldOfEnd.compareAndSet(false, true)) {
      tell(AsyncListener::onComplete, guarded, thrown);
    }
  }

  /** Calls each listener. One that throws is reported, and the rest are still called. */
  public void tell(Call call, AsyncContext about, @Nullable Throwable thrown) {
    for (Entry entry : entries) {
      try {
        call.on(entry.listener(), new AsyncEvent(about, entry.request(), entry.response(), thrown));
      } catch (Throwable e) {
        mishap.report(e);
      }
    }
  }
}
