package dev.mishap.spring.internal.webflux;

import dev.mishap.Handlers;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.result.SimpleHandlerAdapter;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** Answers the failures of a WebFlux application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnClass(name = "org.springframework.web.reactive.DispatcherHandler")
public final class WebFluxConfiguration {
  /** Boot's own handler has this order too, and is registered later. */
  private static final int BEFORE_BOOTS = -1;

  @Bean
  WebFluxStack mishapWebStack(ApplicationContext context) {
    return new WebFluxStack(context);
  }

  @Bean
  WebFluxErrorHandler mishapReactiveFailures(
      ObjectProvider<Mishap> mishap, ApplicationContext context) {
    return new WebFluxErrorHandler(mishap, context);
  }

  @Bean
  MishapCustomizer mishapOwnStatuses() {
    return builder ->
        builder.push(
            Stage.RENDER, Handlers.named("Spring's observation", ExchangeRequest::tellObservation));
  }

  /** Sees each exception before the application's own handlers may answer it. */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  @Nullable WebExceptionHandler mishapFirstExceptionHandler(
      WebFluxErrorHandler failures, WebFluxStack stack, ConfigurableListableBeanFactory beans) {
    if (Arrays.stream(beans.getBeanNamesForType(WebExceptionHandler.class, true, false))
        .allMatch(name -> isNotApplications(name, beans))) {
      // Each handler costs every request some time.
      return null;
    }
    return (exchange, thrown) -> {
      failures.watch(exchange, thrown, stack.hasOwnHandler() ? 400 : 500);
      return Mono.error(thrown);
    };
  }

  private static boolean isNotApplications(String name, ConfigurableListableBeanFactory beans) {
    return beans.containsBeanDefinition(name)
        && String.valueOf(beans.getBeanDefinition(name).getFactoryBeanName())
            .matches("(org\\.springframework\\.boot|dev\\.mishap)\\..*");
  }

  @Bean
  @Order(BEFORE_BOOTS)
  WebExceptionHandler mishapExceptionHandler(WebFluxErrorHandler failures) {
    return failures::answer;
  }

  @Bean
  HandlerAdapter mishapHandlerAdapter(
      ObjectProvider<RequestMappingHandlerAdapter> adapters,
      WebFluxErrorHandler failures,
      ApplicationContext context) {
    RequestMappingHandlerAdapter adapter = adapters.getIfUnique();
    // With none or several, Spring's choice among them is left alone.
    return adapter == null
        ? new SimpleHandlerAdapter()
        : new WatchingHandlerAdapter(adapter, failures, context);
  }

  /** Only automatic propagation fills the MDC from Reactor's context, so only then is it kept. */
  @Bean
  @Order(Ordered.LOWEST_PRECEDENCE)
  @Nullable WebFilter mishapReactorContext(Environment environment) {
    return "auto".equalsIgnoreCase(environment.getProperty("spring.reactor.context-propagation"))
        ? WebFluxErrorHandler::keepContext
        : null;
  }

  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  @Nullable WebFilter mishapDebugPages(Mishap mishap, WebFluxErrorHandler failures) {
    if (!mishap.debug()) {
      // Each filter costs every request some time.
      return null;
    }
    return (exchange, chain) -> {
      HttpMethod method = exchange.getRequest().getMethod();
      if (!method.equals(HttpMethod.GET) && !method.equals(HttpMethod.HEAD)) {
        return chain.filter(exchange);
      }
      return failures
          .debugPage(exchange)
          .flatMap(served -> served ? Mono.empty() : chain.filter(exchange));
    };
  }
}
