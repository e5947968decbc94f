package dev.mishap.spring.internal.security;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.port.DryRun;
import dev.mishap.spring.internal.mvc.ApplicationStatus;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * The response as Spring Security's servlet filters get it. A refusal that has only a status and
 * headers becomes a call of {@code sendError}, which Mishap's filter answers.
 */
final class SecuredServletResponse extends HttpServletResponseWrapper {
  private static final String ATTRIBUTE = SecuredServletResponse.class.getName();

  /** The value of DispatcherServlet.EXCEPTION_ATTRIBUTE, as Spring MVC may be absent. */
  private static final String RESOLVED_BY_MVC =
      "org.springframework.web.servlet.DispatcherServlet.EXCEPTION";

  private final Mishap mishap;
  private final HttpServletRequest request;
  private @Nullable Throwable seen;
  private @Nullable String user;
  private boolean inApplication;
  private boolean answered;

  private SecuredServletResponse(
      Mishap mishap, HttpServletRequest request, HttpServletResponse response) {
    super(response);
    this.mishap = mishap;
    this.request = request;
  }

  /** Runs Spring Security's filters, and all that follows them. */
  static void around(
      Mishap mishap, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    SecuredServletResponse secured = new SecuredServletResponse(mishap, request, response);
    request.setAttribute(ATTRIBUTE, secured);
    chain.doFilter(request, secured);
    secured.finish();
  }

  /** Runs what follows Spring Security's filters. A status that is set there is no refusal. */
  static void within(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getAttribute(ATTRIBUTE) instanceof SecuredServletResponse secured) {
      // A filter may carry on without a user after its authentication has failed.
      reportOutage(request, secured.seen);
      secured.seen = null;
      secured.inApplication = true;
    }
    try {
      chain.doFilter(request, response);
    } catch (Throwable e) {
      saw(request, e);
      throw e;
    }
    // A login endpoint's exception handler tends to give 401 for every AuthenticationException.
    if (request.getAttribute(RESOLVED_BY_MVC) instanceof Throwable resolved) {
      reportOutage(request, resolved);
    }
  }

  private static void reportOutage(ServletRequest request, @Nullable Throwable seen) {
    Throwable outage = SecurityRefusals.outage(seen);
    if (outage != null) {
      MishapFilter.report(request, outage);
    }
  }

  /** Notes an exception that Spring Security is about to get. */
  static void saw(ServletRequest request, Throwable thrown) {
    if (request.getAttribute(ATTRIBUTE) instanceof SecuredServletResponse secured) {
      secured.inApplication = false;
      secured.seen = thrown;
    }
  }

  /** A CLASSIFY handler. A refused request never gets to where Mishap's filter learns its user. */
  static Flow addUser(Incident incident) {
    HttpServletRequest request = incident.channel().unwrap(HttpServletRequest.class);
    if (request != null
        && request.getAttribute(ATTRIBUTE) instanceof SecuredServletResponse secured
        && secured.user != null) {
      incident.addDetail("user", secured.user);
    }
    return Flow.CONTINUE;
  }

  @Override
  public void setStatus(int status) {
    noteUser(status);
    super.setStatus(status);
  }

  @Override
  public void sendError(int status) throws IOException {
    explain(status);
    super.sendError(status);
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    explain(status);
    super.sendError(status, message);
  }

  /** A failed login goes back to its page, unless it failed by an outage that a rule answers. */
  @Override
  public void sendRedirect(String location) throws IOException {
    Throwable outage = unansweredOutage();
    if (outage != null && statusByRules(outage) >= 500) {
      sendError(SC_UNAUTHORIZED);
    } else {
      beginOwnAnswer();
      super.sendRedirect(location);
    }
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    beginOwnAnswer();
    return super.getOutputStream();
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    beginOwnAnswer();
    return super.getWriter();
  }

  private void finish() throws IOException {
    if (inApplication || answered || request.isAsyncStarted()) {
      return;
    }
    if (!isCommitted() && isRefusal(getStatus())) {
      sendError(getStatus());
    } else {
      beginOwnAnswer();
    }
  }

  /** Tells Mishap's filter what the coming {@code sendError} is about. */
  private void explain(int status) {
    Throwable outage = unansweredOutage();
    if (outage != null || (!inApplication && isRefusal(status))) {
      noteUser(status);
      MishapFilter.frameworkCaught(
          request, outage != null ? outage : SecurityRefusals.reason(status, challenge(), seen));
      // Only for an outage may a rule change Spring Security's status.
      ApplicationStatus.note(request, outage == null);
    }
    answered |= !inApplication;
  }

  /** The answer stands as it is written, but an outage behind it must still be logged. */
  private void beginOwnAnswer() {
    if (!answered && !inApplication) {
      answered = true;
      reportOutage(request, seen);
    }
  }

  private @Nullable Throwable unansweredOutage() {
    return answered || inApplication ? null : SecurityRefusals.outage(seen);
  }

  private void noteUser(int status) {
    if (user == null && !inApplication && status >= 400) {
      user = SecurityRefusals.user(SecurityContextHolder.getContext().getAuthentication());
    }
  }

  private boolean isRefusal(int status) {
    return SecurityRefusals.isRefusal(status, challenge());
  }

  private @Nullable String challenge() {
    return getHeader("WWW-Authenticate");
  }

  /** Asks which status the rules give an outage. It is 401 if they give none. */
  private int statusByRules(Throwable outage) {
    return DryRun.of(Channel.Kind.REPORT)
        .suggest(rule -> rule.status(SC_UNAUTHORIZED))
        .ask(mishap, outage)
        .status();
  }
}
