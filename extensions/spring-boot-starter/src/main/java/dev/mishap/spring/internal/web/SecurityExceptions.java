package dev.mishap.spring.internal.web;

import dev.mishap.port.CauseChain;
import java.util.Set;

/** Knows Spring Security's exceptions by name, as it need not be on the class path. */
public final class SecurityExceptions {
  private static final Set<String> REFUSALS =
      Set.of(
          "org.springframework.security.access.AccessDeniedException",
          "org.springframework.security.core.AuthenticationException");
  private static final Set<String> OUTAGES =
      Set.of("org.springframework.security.authentication.AuthenticationServiceException");

  private SecurityExceptions() {}

  /** Whether Spring Security answers this exception itself. */
  public static boolean isRefusal(Throwable thrown) {
    return CauseChain.isA(thrown, REFUSALS);
  }

  /** Whether authentication itself has failed, whatever the credentials were. */
  public static boolean isOutage(Throwable thrown) {
    return CauseChain.isA(thrown, OUTAGES);
  }
}
