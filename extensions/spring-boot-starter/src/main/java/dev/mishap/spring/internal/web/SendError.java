package dev.mishap.spring.internal.web;

import dev.mishap.Incident;
import dev.mishap.exception.HttpException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the exception by which Mishap's servlet filter describes a call of {@code sendError}. */
public final class SendError {
  /** The filter's own wording, as in {@code sendError(404): No such order}. */
  private static final Pattern WITH_REASON = Pattern.compile("(?s)sendError\\(\\d+\\): (.*)");

  private SendError() {}

  /** Returns the text that was given to {@code sendError}, or an empty string. */
  public static String reason(HttpException sent) {
    Matcher matcher = WITH_REASON.matcher(String.valueOf(sent.getMessage()));
    return matcher.matches() ? matcher.group(1) : "";
  }

  /**
   * Whether plain Boot's error handling would know only what was given to {@code sendError}. It
   * never sees Spring Security's exceptions, which may say that an account exists or is locked.
   */
  public static boolean isAllThatBootKnows(Incident incident) {
    HttpException sent = incident.channel().unwrap(HttpException.class);
    return sent != null
        && (incident.exception() == sent || SecurityExceptions.isRefusal(incident.exception()));
  }
}
