package dev.mishap.spring.internal.security;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.port.CauseChain;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.InsufficientAuthenticationException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;

/** What Spring Security's refusals mean, on Spring MVC and on WebFlux. */
public final class SecurityRefusals {
  private static final Pattern DESCRIPTION = Pattern.compile("error_description=\"([^\"]*)\"");

  private SecurityRefusals() {}

  /**
   * Whether a response refuses its caller. A bearer token that is sent twice or in two ways gets
   * 400.
   *
   * @param challenge the header WWW-Authenticate
   */
  static boolean isRefusal(int status, @Nullable String challenge) {
    return status == 401 || status == 403 || (status == 400 && challenge != null);
  }

  /**
   * Returns the exception that an incident about a refusal should have. Spring Security shows
   * nobody some of its exceptions, so one of the same kind is made for those.
   *
   * @param seen the last exception that passed on its way to Spring Security
   */
  static Throwable reason(int status, @Nullable String challenge, @Nullable Throwable seen) {
    Throwable known = find(seen, AuthenticationException.class);
    if (known == null && status == 403) {
      known = find(seen, AccessDeniedException.class);
    }
    if (known != null) {
      return known;
    }
    Matcher description = DESCRIPTION.matcher(requireNonNullElse(challenge, ""));
    String said = description.find() ? description.group(1) : null;
    return status == 403
        ? new AccessDeniedException(requireNonNullElse(said, "Access is denied"))
        : new InsufficientAuthenticationException(
            requireNonNullElse(said, "The request has no valid credentials"));
  }

  /** Returns the exception by which authentication itself failed, whatever the credentials. */
  static @Nullable Throwable outage(@Nullable Throwable seen) {
    return find(seen, AuthenticationServiceException.class);
  }

  public static @Nullable String user(@Nullable Authentication authentication) {
    return authentication == null || authentication instanceof AnonymousAuthenticationToken
        ? null
        : authentication.getName();
  }

  /** Spring Security often answers an outage with 401, which would be one line at INFO. */
  static Flow raiseOutage(Incident incident) {
    if (incident.exception() instanceof AuthenticationServiceException) {
      incident.decide(rule -> rule.level(Level.ERROR).trace(true));
    }
    return Flow.CONTINUE;
  }

  private static @Nullable Throwable find(
      @Nullable Throwable seen, Class<? extends Throwable> type) {
    return seen == null ? null : CauseChain.of(seen).find(type);
  }
}
