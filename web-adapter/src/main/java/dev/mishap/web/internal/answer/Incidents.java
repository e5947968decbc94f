package dev.mishap.web.internal.answer;

import dev.mishap.Outcome;
import dev.mishap.Rule;
import dev.mishap.exception.HasStatus;
import dev.mishap.port.AnswerHeaders;
import dev.mishap.port.HttpChannel;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.slf4j.event.Level;

/**
 * Makes incidents of a request's failures. Later filters clear the MDC and the user as a failure
 * passes them on its way out, so this keeps both as they were where it happened.
 */
public final class Incidents {
  /** What Tomcat assumes if an unavailable servlet gives no estimate. */
  private static final int UNAVAILABLE_SECONDS = 60;

  private final RequestState state;

  /** Security filters know the user only in their own wrapper, and only until they return. */
  private volatile HttpServletRequest innermost;

  private volatile @Nullable String user;
  private volatile @Nullable Map<String, String> mdc;
  private volatile @Nullable Throwable caughtByFramework;

  public Incidents(RequestState state) {
    this.state = state;
    this.innermost = state.request();
  }

  /** Notes the request as the last filter passes it to the servlet. */
  public void reachedServlet(HttpServletRequest wrapped) {
    innermost = wrapped;
  }

  /** Keeps the MDC and the user as they are now. */
  public void captureContext() {
    try {
      mdc = MDC.getCopyOfContextMap();
      user = user();
    } catch (Throwable e) {
      // The failure on its way out matters more.
    }
  }

  /** Notes an exception that a framework has caught and may answer itself, or null for none. */
  public void frameworkCaught(@Nullable Throwable caught) {
    caughtByFramework = caught;
  }

  /** Returns that exception and forgets it. */
  @Nullable Throwable takeCaught() {
    Throwable caught = caughtByFramework;
    caughtByFramework = null;
    return caught;
  }

  /** Reports what a framework caught, if it is now answering that with a server error itself. */
  public void serverErrorSet(int status, HttpServletResponse own) {
    Throwable caught = takeCaught();
    if (caught != null) {
      captureContext();
      HttpChannel channel = channel(state.request(), new SentError(status, null));
      AnswerHeaders.ids(handle(channel.answeredByApplication(), caught)).forEach(own::setHeader);
    }
  }

  /** Reports what a framework caught and answers itself, with a status that is not yet known. */
  public void report(Throwable caught) {
    caughtByFramework = null;
    Outcome outcome = handle(channel(state.request(), null).reported(), caught);
    AnswerHeaders.ids(outcome).forEach(state.response()::setHeader);
  }

  /** Returns the page of debug mode's history that a request asks for, if it does. */
  Optional<Outcome> debugPage(HttpServletRequest request) {
    return state.mishap().debugPage(channel(request, null).build());
  }

  /** Logs a failure. If it cannot be answered any more, the outcome has no body. */
  Outcome handle(Throwable failure, boolean answerable) {
    SentError sent = failure instanceof SentError error ? error : null;
    HttpChannel channel = channel(state.request(), sent);
    if (!answerable) {
      channel.committed();
    }
    state.faults().bodyStreams(input -> state.upload().isBody(input, innermost));
    return sent == null
        ? handle(channel.faults(state.faults()), failure)
        : handle(channel, sent.subject());
  }

  private Outcome handle(HttpChannel channel, Throwable thrown) {
    Map<String, String> captured = mdc;
    if (captured == null || captured.isEmpty()) {
      return channel.handle(state.mishap(), thrown);
    }
    Map<String, String> before = MDC.getCopyOfContextMap();
    captured.forEach(MDC::put);
    try {
      return channel.handle(state.mishap(), thrown);
    } finally {
      MDC.setContextMap(before == null ? Map.of() : before);
    }
  }

  private HttpChannel channel(HttpServletRequest request, @Nullable SentError sent) {
    return HttpChannel.of(new RequestView(request, state.upload(), this::user, sent))
        .suggest((exception, rule) -> suggest(exception, sent, rule));
  }

  private static void suggest(Throwable exception, @Nullable SentError sent, Rule<Throwable> rule) {
    if (exception instanceof RequestFailure failure && failure.level() != null) {
      rule.level(failure.level()).trace(false);
    } else if (sent != null && !(exception instanceof HasStatus)) {
      rule.status(sent.status());
    } else if (exception instanceof UnavailableException unavailable) {
      int seconds = unavailable.getUnavailableSeconds();
      if (unavailable.isPermanent()) {
        rule.status(404).level(Level.ERROR).trace(true);
      } else {
        rule.status(503)
            .header("Retry-After", Integer.toString(seconds > 0 ? seconds : UNAVAILABLE_SECONDS));
      }
    }
  }

  private @Nullable String user() {
    String captured = user;
    return captured != null ? captured : innermost.getRemoteUser();
  }
}
