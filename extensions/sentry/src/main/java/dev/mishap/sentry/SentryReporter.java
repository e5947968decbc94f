package dev.mishap.sentry;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Incident;
import dev.mishap.Reporter;
import io.sentry.Breadcrumb;
import io.sentry.Hint;
import io.sentry.IScopes;
import io.sentry.ISpan;
import io.sentry.ScopesAdapter;
import io.sentry.SentryEvent;
import io.sentry.SentryLevel;
import io.sentry.SpanContext;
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

  /** The span is kept apart, as it may have ended by the time of sending. */
  private record FailingThread(IScopes scopes, @Nullable SpanContext span) {}

  private final IScopes sentry;

  /** Weak, because an incident that a full queue drops is never reported. */
  private final Map<Incident, FailingThread> threads =
      Collections.synchronizedMap(new WeakHashMap<>());

  private SentryReporter(IScopes sentry) {
    this.sentry = sentry;
  }

  /** Returns a reporter that uses what {@code Sentry.init} set up. */
  public static SentryReporter create() {
    return of(ScopesAdapter.getInstance());
  }

  /** Returns a reporter that uses these scopes. */
  public static SentryReporter of(IScopes sentry) {
    return new SentryReporter(requireNonNull(sentry, "sentry"));
  }

  /** Runs on the failing thread, and so is where its scope is copied. */
  @Override
  public boolean accepts(Incident incident) {
    boolean wanted = Reporter.super.accepts(incident);
    if (wanted && sentry.isEnabled()) {
      ISpan span = sentry.getSpan();
      threads.put(
          incident,
          new FailingThread(
              sentry.forkedScopes("mishap"),
              span == null || span.isNoOp() ? null : span.getSpanContext()));
    }
    return wanted;
  }

  @Override
  public void report(Incident incident) {
    if (!sentry.isEnabled()) {
      throw new IllegalStateException("Sentry is not enabled; call Sentry.init with a DSN");
    }
    SentryEvent event = new SentryEvent(java.util.Date.from(incident.time()));
    event.setEventId(new SentryId(UUID.fromString(incident.id())));
    event.setLevel(incident.endsProcess() ? SentryLevel.FATAL : SentryLevel.ERROR);
    event.setTransaction(incident.origin());
    event.setFingerprints(List.of(incident.fingerprint()));
    event.setTag("incident", incident.id());
    event.setTag("channel", incident.kind().name().toLowerCase(Locale.ROOT));
    if (incident.code() != null) {
      event.setTag("code", incident.code());
    }
    event.getContexts().put("context", incident.context());
    event.getContexts().put("details", incident.details());
    event.getContexts().put("mdc", incident.mdc());
    incident.logLines().forEach(line -> event.addBreadcrumb(new Breadcrumb(line)));
    event.setExceptions(
        SentryExceptions.of(incident.failure(), incident.kind() == Channel.Kind.REPORT));
    event.setThreads(List.of());
    event.setThrowable(incident.exception());
    FailingThread thread = threads.remove(incident);
    if (thread != null && thread.span() != null) {
      event.getContexts().setTrace(thread.span());
    }
    // Looked at each time, as Sentry.init may have made new options.
    if (!sentry.getOptions().getEventProcessors().contains(OriginalException.RESTORE)) {
      sentry.getOptions().addEventProcessor(OriginalException.RESTORE);
    }
    (thread != null ? thread.scopes() : sentry)
        .captureEvent(
            event,
            new Hint(),
            scope -> {
              scope.addEventProcessor(OriginalException.HIDE);
              // What the application put on its scope wins.
              if (scope.getTransactionName() != null) {
                event.setTransaction(null);
              }
              if (!scope.getFingerprint().isEmpty()) {
                event.setFingerprints(null);
              }
            });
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
}
