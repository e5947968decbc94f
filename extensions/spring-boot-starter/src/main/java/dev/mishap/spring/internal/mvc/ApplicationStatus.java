package dev.mishap.spring.internal.mvc;

import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.exception.HttpException;
import dev.mishap.spring.internal.vendor.web.AnnotatedStatus;
import dev.mishap.spring.internal.web.SendError;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Lets a status that the application's own code gave win over the rules, as it would without
 * Mishap.
 */
public final class ApplicationStatus {
  private static final String ATTRIBUTE = ApplicationStatus.class.getName();

  private ApplicationStatus() {}

  /** Notes whose the next {@code sendError} is: the application's if true, and else Spring's. */
  public static void note(HttpServletRequest request, boolean own) {
    request.setAttribute(ATTRIBUTE, own);
  }

  /** A CLASSIFY handler. */
  static Flow keep(Incident incident) {
    HttpException sent = incident.channel().unwrap(HttpException.class);
    HttpServletRequest request = incident.channel().unwrap(HttpServletRequest.class);
    if (sent == null || request == null) {
      return Flow.CONTINUE;
    }
    Object own = request.getAttribute(ATTRIBUTE);
    if (Boolean.FALSE.equals(own)) {
      return Flow.CONTINUE;
    }
    if (own != null) {
      incident.decide(rule -> rule.status(sent.status()));
    }
    String reason = SendError.reason(sent);
    // The reason of a method's @ResponseStatus was written for the caller. Others are not.
    if (!reason.isEmpty() && AnnotatedStatus.isBehind(sent)) {
      incident.decide(rule -> rule.message(reason));
    }
    return Flow.CONTINUE;
  }
}
