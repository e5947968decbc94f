package dev.mishap.spring.internal.inbox;

import dev.mishap.Pages;
import dev.mishap.spring.internal.security.SecurityRefusals;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;

/** Gives a visit the user and the CSRF token of Spring Security, on either web stack. */
final class SecuredVisits {
  private SecuredVisits() {}

  /**
   * A role is matched as {@code hasRole} and as {@code hasAuthority} would, so a scope works too.
   */
  static Pages.Visit of(Pages.Visit visit, @Nullable Object principal, Map<String, String> csrf) {
    if (!(principal instanceof Authentication user) || SecurityRefusals.user(user) == null) {
      return new Pages.Visit(visit.channel(), visit.user(), visit.roles(), csrf, visit.body());
    }
    return new Pages.Visit(
        visit.channel(),
        SecurityRefusals.user(user),
        role ->
            visit.roles().test(role)
                || user.getAuthorities().stream()
                    .map(authority -> String.valueOf(authority.getAuthority()))
                    .anyMatch(name -> name.equals(role) || name.equals("ROLE_" + role)),
        csrf,
        visit.body());
  }
}
