package dev.mishap.spring.internal.mvc;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.exception.HttpException;
import dev.mishap.spring.internal.web.BootBeans;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets a status that the application's own code gave win over the rules, as it did before. */
public final class ApplicationStatus {
  private static final String ATTRIBUTE = ApplicationStatus.class.getName();
  private static final String SENT = "sendError(";

  private ApplicationStatus() {}

  /** Notes whether an answer to the exception would now be the application's, or else Spring's. */
  public static void note(HttpServletRequest request, boolean own) {
    request.setAttribute(ATTRIBUTE, own);
  }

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
    String reason = reason(sent.getMessage());
    if (!reason.isEmpty() && isOfAnnotatedMethod(sent)) {
      incident.decide(rule -> rule.message(reason));
    }
    return Flow.CONTINUE;
  }

  /**
   * Whether plain Boot's error handling would know only what was given to {@code sendError}. It
   * never sees Spring Security's exceptions, which may say that an account exists or is locked.
   */
  public static boolean hasOnlyStatus(Incident incident) {
    HttpException sent = incident.channel().unwrap(HttpException.class);
    return sent != null
        && (incident.exception() == sent || BootBeans.isSecuritys(incident.exception()));
  }

  /** Returns the text that was given to {@code sendError}, from its failure's message. */
  public static String reason(@Nullable String ofFailure) {
    String message = requireNonNullElse(ofFailure, "");
    int end = message.indexOf("): ");
    return message.startsWith(SENT) && end > 0 ? message.substring(end + 3) : "";
  }

  /**
   * The reason of a method's {@code @ResponseStatus} was written for the caller. Others are not.
   */
  private static boolean isOfAnnotatedMethod(Throwable sent) {
    return Arrays.stream(sent.getStackTrace())
        .filter(
            frame ->
                !frame.getMethodName().equals("sendError")
                    && !frame.getClassName().startsWith("dev.mishap.web."))
        .findFirst()
        .filter(
            frame ->
                frame.getMethodName().equals("setResponseStatus")
                    && frame.getClassName().startsWith("org.springframework.web."))
        .isPresent();
  }
}
