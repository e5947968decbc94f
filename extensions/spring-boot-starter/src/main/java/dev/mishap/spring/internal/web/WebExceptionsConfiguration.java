package dev.mishap.spring.internal.web;

import dev.mishap.Handler;
import dev.mishap.Handlers;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

/** Teaches the builder what Spring's web exceptions mean, wherever spring-web is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.web.ErrorResponse")
public final class WebExceptionsConfiguration {
  /** First, so that the application's own customizers can replace the converter. */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  MishapCustomizer mishapSpringExceptions(
      ApplicationContext context, ObjectProvider<WebStack> stacks) {
    var json = new ApplicationJson(stacks);
    var lookup = new WebStackLookup(stacks);
    Handler exceptions = new SpringExceptionMapper(context, lookup, json);
    Handler own = new ApplicationErrorHandling(lookup, context.getEnvironment());
    return builder ->
        builder
            .convertMembers(json::plain)
            .afterRules(Handlers.named("Spring's exceptions", exceptions))
            .push(Stage.RENDER, Handlers.named("the application's error handling", own));
  }

  @Bean
  @ConditionalOnWebApplication
  SmartInitializingSingleton mishapErrorProperties(Environment environment) {
    return () -> ApplicationErrorHandling.warnOfUnusedProperties(environment);
  }
}
