package dev.mishap.spring.internal.security;

import dev.mishap.Handlers;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import dev.mishap.spring.internal.vendor.security.DefaultDenial;
import dev.mishap.spring.internal.webflux.WebFluxErrorHandler;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.web.server.WebFilter;

/**
 * Answers Spring Security's refusals. One filter goes just before its chain and one just after, as
 * filters inside the chain would change Spring Security's own metrics and spans.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.security.core.Authentication")
public final class SecurityConfiguration {
  /** Where Spring Security's chain is among the filters, on both stacks. */
  private static final int CHAIN_ORDER = -100;

  @Bean
  MishapCustomizer mishapAuthenticationOutages() {
    return builder ->
        builder.afterRules(
            Handlers.named("an outage during authentication", SecurityRefusals::raiseOutage));
  }

  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnClass(name = "org.springframework.security.web.FilterChainProxy")
  static final class OnServlets {
    @Bean
    FilterRegistrationBean<Filter> mishapBeforeSecurity(Mishap mishap, Environment environment) {
      return registration(
          (request, response, chain) ->
              SecuredServletResponse.around(
                  mishap, (HttpServletRequest) request, (HttpServletResponse) response, chain),
          order(environment) - 1L);
    }

    @Bean
    FilterRegistrationBean<Filter> mishapAfterSecurity(Environment environment) {
      return registration(SecuredServletResponse::within, order(environment) + 1L);
    }

    @Bean
    MishapCustomizer mishapRefusedUser() {
      return builder ->
          builder.push(
              Stage.CLASSIFY, Handlers.named("Spring Security", SecuredServletResponse::addUser));
    }

    private static int order(Environment environment) {
      return environment.getProperty("spring.security.filter.order", Integer.class, CHAIN_ORDER);
    }

    private static FilterRegistrationBean<Filter> registration(Filter filter, long order) {
      FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(filter);
      registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
      registration.setOrder((int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, order)));
      return registration;
    }
  }

  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnClass(
      name = {
        "org.springframework.security.web.server.WebFilterChainProxy",
        "org.springframework.web.reactive.DispatcherHandler"
      })
  static final class OnWebFlux {
    @Bean
    @Order(CHAIN_ORDER - 1)
    WebFilter mishapBeforeSecurity(WebFluxErrorHandler failures) {
      DefaultDenial.check();
      return (exchange, chain) -> SecuredReactiveResponse.around(failures, exchange, chain);
    }

    @Bean
    @Order(CHAIN_ORDER + 1)
    WebFilter mishapAfterSecurity() {
      return SecuredReactiveResponse::within;
    }
  }
}
