package dev.mishap.sentry;

import static java.util.Objects.requireNonNull;

import dev.mishap.Incident;
import dev.mishap.Reporter;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import io.sentry.Breadcrumb;
import io.sentry.IScopes;
import io.sentry.ScopesAdapter;
import io.sentry.SentryEvent;
import io.sentry.SentryLevel;
import io.sentry.protocol.Mechanism;
import io.sentry.protocol.SentryException;
import io.sentry.protocol.SentryId;
import io.sentry.protocol.SentryStackFrame;
import io.sentry.protocol.SentryStackTrace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Sends incidents at ERROR through Sentry's SDK, under Mishap's id and fingerprint.
 *
 * <pre>{@code
 * builder.reportTo(SentryReporter.create());
 * }</pre>
 *
 * <p>Immutable and thread-safe. An event is built from the masked snapshot, so the SDK never sees
 * the exception itself.
 */
public final class SentryReporter implements Reporter {
  private static final long FLUSH_MILLIS = 2_000;

  private final IScopes sentry;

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

  @Override
  public void report(Incident incident) {
    if (!sentry.isEnabled()) {
      throw new IllegalStateException("Sentry is not enabled; call Sentry.init with a DSN");
    }
    SentryEvent event = new SentryEvent(java.util.Date.from(incident.time()));
    event.setEventId(new SentryId(UUID.fromString(incident.id())));
    event.setLevel(SentryLevel.ERROR);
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
    List<SentryException> exceptions = new ArrayList<>();
    describe(incident.failure(), null, false, exceptions);
    // Sentry wants the oldest first, of exceptions and of frames.
    Collections.reverse(exceptions);
    event.setExceptions(exceptions);
    event.setThreads(List.of());
    sentry.captureEvent(event);
  }

  @Override
  public void flush() {
    sentry.flush(FLUSH_MILLIS);
  }

  private static void describe(
      Failure failure, @Nullable Integer parent, boolean suppressed, List<SentryException> all) {
    if (failure.circular()) {
      return;
    }
    int id = all.size();
    int dot = failure.type().lastIndexOf('.');
    Mechanism mechanism = new Mechanism();
    mechanism.setType(parent == null ? "mishap" : suppressed ? "suppressed" : "chained");
    mechanism.setExceptionId(id);
    mechanism.setParentId(parent);
    List<SentryStackFrame> frames =
        new ArrayList<>(failure.frames().stream().map(SentryReporter::describe).toList());
    Collections.reverse(frames);
    SentryException exception = new SentryException();
    exception.setModule(failure.type().substring(0, Math.max(dot, 0)));
    exception.setType(failure.type().substring(dot + 1));
    exception.setValue(failure.message());
    exception.setMechanism(mechanism);
    exception.setStacktrace(frames.isEmpty() ? null : new SentryStackTrace(frames));
    all.add(exception);
    failure.suppressed().forEach(other -> describe(other, id, true, all));
    Failure cause = failure.cause();
    if (cause != null) {
      describe(cause, id, false, all);
    }
  }

  private static SentryStackFrame describe(Frame frame) {
    StackTraceElement element = frame.element();
    SentryStackFrame described = new SentryStackFrame();
    described.setModule(element.getClassName());
    described.setFunction(element.getMethodName());
    described.setFilename(element.getFileName());
    described.setLineno(element.getLineNumber() > 0 ? element.getLineNumber() : null);
    described.setInApp(frame.application());
    return described;
  }
}
