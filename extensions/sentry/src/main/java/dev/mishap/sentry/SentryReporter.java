package dev.mishap.sentry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Incident;
import dev.mishap.Reporter;
import io.sentry.Breadcrumb;
import io.sentry.EventProcessor;
import io.sentry.Hint;
import io.sentry.IScopes;
import io.sentry.ScopesAdapter;
import io.sentry.SentryEvent;
import io.sentry.SentryLevel;
import io.sentry.protocol.Request;
import io.sentry.protocol.SentryId;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Sends incidents at ERROR through Sentry's SDK, under Mishap's id and fingerprint.
 *
 * <pre>{@code
 * builder.reportTo(SentryReporter.create());
 * }</pre>
 *
 * <p>Thread-safe. An event is built from the masked snapshot, and has the failing thread's scope.
 * The ignore options and {@code beforeSend} see the exception itself, which is never sent.
 */
public final class SentryReporter implements Reporter {
  private static final long FLUSH_MILLIS = 2_000;

  private final IScopes sentry;
  private final boolean fallback;

  /** Weak, because an incident that a full queue drops is never reported. */
  private final Map<Incident, FailingThread> threads =
      Collections.synchronizedMap(new WeakHashMap<>());

  private SentryReporter(IScopes sentry, boolean fallback) {
    this.sentry = sentry;
    this.fallback = fallback;
    if (sentry.isEnabled()) {
      events();
    }
  }

  /** Returns a reporter that uses what {@code Sentry.init} set up. */
  public static SentryReporter create() {
    return of(ScopesAdapter.getInstance());
  }

  /** Returns a reporter that uses these scopes. */
  public static SentryReporter of(IScopes sentry) {
    return new SentryReporter(requireNonNull(sentry, "sentry"), false);
  }

  /**
   * Returns a reporter for a framework to add unasked. It is as {@link #create}'s, but takes no
   * incident while Sentry is off, or once the application has made a reporter of its own.
   */
  public static SentryReporter createFallback() {
    return new SentryReporter(ScopesAdapter.getInstance(), true);
  }

  /** Runs on the failing thread, and so is where its scope is copied. */
  @Override
  public boolean accepts(Incident incident) {
    boolean wanted = Reporter.super.accepts(incident);
    if (!wanted || !sentry.isEnabled()) {
      return wanted && !fallback;
    }
    SdkEvents events = events();
    if (fallback && events.hasOwnReporter()) {
      return false;
    }
    events.accept(incident.exception());
    threads.put(incident, FailingThread.current(sentry));
    return true;
  }

  @Override
  public void report(Incident incident) {
    if (!sentry.isEnabled()) {
      throw new IllegalStateException("Sentry is not enabled; call Sentry.init with a DSN");
    }
    SentryEvent event = new SentryEvent(java.util.Date.from(incident.time()));
    event.setEventId(new SentryId(UUID.fromString(incident.id())));
    event.setLevel(incident.endsProcess() ? SentryLevel.FATAL : SentryLevel.ERROR);
    FailingThread thread =
        requireNonNullElse(threads.remove(incident), new FailingThread(sentry, null, null, null));
    event.setTransaction(requireNonNullElse(thread.route(), incident.origin()));
    event.setFingerprints(List.of(incident.fingerprint()));
    event.setTag("incident", incident.id());
    event.setTag("channel", incident.kind().name().toLowerCase(Locale.ROOT));
    if (incident.code() != null) {
      event.setTag("code", incident.code());
    }
    if (incident.traceId() != null) {
      event.setTag("traceId", incident.traceId());
    }
    String upstream = incident.upstreamIncident();
    if (upstream != null) {
      event.setTag("upstreamIncident", upstream);
    }
    event.getContexts().put("context", incident.context());
    event.getContexts().put("details", incident.details());
    event.getContexts().put("mdc", incident.mdc());
    incident.logLines().forEach(line -> event.addBreadcrumb(new Breadcrumb(line)));
    event.setExceptions(
        SentryExceptions.of(incident.failure(), incident.kind() == Channel.Kind.REPORT));
    event.setThreads(List.of());
    event.setThrowable(incident.exception());
    if (thread.span() != null) {
      event.getContexts().setTrace(thread.span());
    }
    events();
    Hint hint = new Hint();
    hint.set(SdkEvents.FINISH, (Runnable) () -> finish(event, incident, thread.request()));
    thread
        .scopes()
        .captureEvent(
            event,
            hint,
            scope -> {
              scope.addEventProcessor(HideException.INSTANCE);
              // What the application put on its scope wins.
              if (scope.getTransactionName() != null) {
                event.setTransaction(null);
              }
              if (!scope.getFingerprint().isEmpty()) {
                event.setFingerprints(null);
              }
            });
  }

  /** Runs after the SDK's processors have added the scope, and before {@code beforeSend}. */
  private static void finish(SentryEvent event, Incident incident, @Nullable Request request) {
    ScopeMasking masking = new ScopeMasking(incident);
    Request shown = request != null ? request : event.getRequest();
    if (shown != null) {
      event.setRequest(masking.of(shown));
    }
    if (event.getBreadcrumbs() != null) {
      event.setBreadcrumbs(event.getBreadcrumbs().stream().map(masking::of).toList());
    }
    event.setThrowable(incident.exception());
  }

  private SdkEvents events() {
    SdkEvents events = SdkEvents.of(sentry.getOptions());
    if (!fallback) {
      events.noteOwnReporter();
    }
    return events;
  }

  @Override
  public void flush() {
    long start = System.nanoTime();
    sentry.flush(FLUSH_MILLIS);
    // The SDK does not say whether its queue emptied, but returns early if it did.
    if (System.nanoTime() - start >= FLUSH_MILLIS * 1_000_000) {
      throw new IllegalStateException(
          "Sentry had not taken all events after "
              + FLUSH_MILLIS
              + " ms. If the process ends now, they are lost.");
    }
  }

  /**
   * Keeps the unmasked exception from the SDK's processors, which would build the event from it.
   * The ignore options, which come before them, and {@code beforeSend}, which comes after, still
   * see it. The SDK never sends the object itself.
   */
  private enum HideException implements EventProcessor {
    INSTANCE;

    @Override
    public SentryEvent process(SentryEvent event, Hint hint) {
      event.setThrowable(null);
      return event;
    }
  }
}
