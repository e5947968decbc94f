package dev.mishap.sentry;

import io.sentry.EventProcessor;
import io.sentry.Hint;
import io.sentry.IScopes;
import io.sentry.ISpan;
import io.sentry.ScopeType;
import io.sentry.SentryEvent;
import io.sentry.SpanContext;
import io.sentry.protocol.Request;
import org.jspecify.annotations.Nullable;

/**
 * What Sentry knew on the failing thread. An event is sent later, when the span may have ended and
 * the server may have reused the request.
 *
 * @param route the pattern of the request's path, if Sentry's Spring filter knows it
 */
record FailingThread(
    IScopes scopes, @Nullable SpanContext span, @Nullable Request request, @Nullable String route) {

  static FailingThread current(IScopes sentry) {
    SentryEvent probe = new SentryEvent();
    sentry.configureScope(
        ScopeType.COMBINED,
        scope -> {
          Request request = scope.getRequest();
          probe.setRequest(request == null ? null : new Request(request));
          for (EventProcessor processor : scope.getEventProcessors()) {
            // The processors of Sentry's Spring integration read the route and the body from the
            // live request, so they must run now.
            if (processor.getClass().getName().startsWith("io.sentry.spring")) {
              processor.process(probe, new Hint());
            }
          }
        });
    ISpan span = sentry.getSpan();
    return new FailingThread(
        sentry.forkedScopes("mishap"),
        span == null || span.isNoOp() ? null : span.getSpanContext(),
        probe.getRequest(),
        probe.getTransaction());
  }
}
