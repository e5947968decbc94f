package dev.mishap.spring.internal.security;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.AuthenticationException;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Shows Mishap why an authentication failed, which Spring Security's filters keep to themselves.
 * Spring Security makes it by name for each {@code HttpSecurity}, and runs it before the
 * configurers that give the authentication manager to those filters.
 */
final class AuthenticationWatcher
    extends AbstractHttpConfigurer<AuthenticationWatcher, HttpSecurity> {
  @Override
  public void configure(HttpSecurity http) {
    AuthenticationManager manager = http.getSharedObject(AuthenticationManager.class);
    ApplicationContext context = http.getSharedObject(ApplicationContext.class);
    if (manager == null || context == null || !context.containsBean("mishapBeforeSecurity")) {
      return;
    }
    http.setSharedObject(
        AuthenticationManager.class,
        credentials -> {
          try {
            return manager.authenticate(credentials);
          } catch (AuthenticationException e) {
            if (RequestContextHolder.getRequestAttributes()
                instanceof ServletRequestAttributes current) {
              SecuredServletResponse.saw(current.getRequest(), e);
            }
            throw e;
          }
        });
  }
}
