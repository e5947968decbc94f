package dev.mishap.spring.internal.inbox;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.spring.internal.security.SecurityRefusals;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Names the user of an exception that is logged or reported in the middle of a request, whose
 * channel knows no request. The inbox could otherwise neither find nor erase it by its user.
 */
public final class ThreadsUser implements Handler {
  @Override
  public Flow handle(Incident incident) {
    if (incident.kind() != Channel.Kind.HTTP) {
      String user = SecurityRefusals.user(SecurityContextHolder.getContext().getAuthentication());
      if (user != null) {
        incident.addDetail("user", user);
      }
    }
    return Flow.CONTINUE;
  }
}
