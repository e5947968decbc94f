package dev.mishap.spring;

import dev.mishap.Handler;
import dev.mishap.Handlers;
import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.Reporter;
import dev.mishap.Stage;
import dev.mishap.inspect.HintProvider;
import dev.mishap.spring.internal.mvc.MvcConfiguration;
import dev.mishap.spring.internal.mvc.ServletConfiguration;
import dev.mishap.spring.internal.openapi.OpenApiConfiguration;
import dev.mishap.spring.internal.security.SecurityConfiguration;
import dev.mishap.spring.internal.startup.SpringProperties;
import dev.mishap.spring.internal.task.RunnerFailureHandler;
import dev.mishap.spring.internal.task.TaskConfiguration;
import dev.mishap.spring.internal.telemetry.MicrometerConfiguration;
import dev.mishap.spring.internal.telemetry.OpenTelemetryConfiguration;
import dev.mishap.spring.internal.telemetry.SentryConfiguration;
import dev.mishap.spring.internal.web.WebExceptionsConfiguration;
import dev.mishap.spring.internal.webflux.WebFluxConfiguration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Builds the {@link Mishap} bean from {@code mishap.*} properties and from {@link Handler}, {@link
 * Reporter}, {@link HintProvider} and {@link MishapCustomizer} beans. Spring Boot loads this class;
 * it is public so that an application can exclude it.
 */
@AutoConfiguration(
    beforeName = {
      "org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration",
      "org.springframework.boot.autoconfigure.web.reactive.error.ErrorWebFluxAutoConfiguration",
      "org.springframework.boot.webflux.autoconfigure.error.ErrorWebFluxAutoConfiguration"
    })
@ConditionalOnProperty(name = "mishap.enabled", matchIfMissing = true)
@Import({
  WebExceptionsConfiguration.class,
  ServletConfiguration.class,
  MvcConfiguration.class,
  WebFluxConfiguration.class,
  TaskConfiguration.class,
  OpenTelemetryConfiguration.class,
  MicrometerConfiguration.class,
  OpenApiConfiguration.class,
  SecurityConfiguration.class,
  SentryConfiguration.class
})
public final class MishapAutoConfiguration {
  MishapAutoConfiguration() {}

  @Bean
  @Scope("prototype")
  Mishap.Builder mishapBuilder(
      ConfigurableEnvironment environment, ConfigurableListableBeanFactory beans) {
    Mishap.Builder builder = Mishap.builder();
    SpringProperties.of(environment).forEach(builder::set);
    Map<String, Handler> byName = beans.getBeansOfType(Handler.class);
    List<Handler> handlers =
        new ArrayList<>(beans.getBeanProvider(Handler.class).orderedStream().toList());
    // The first in bean order is pushed last, and so runs first.
    Collections.reverse(handlers);
    for (Handler handler : handlers) {
      byName.forEach(
          (name, bean) -> {
            if (bean == handler) {
              HandlerStage stage = beans.findAnnotationOnBean(name, HandlerStage.class);
              builder.push(
                  stage == null ? Stage.REPORT : stage.value(), Handlers.named(name, handler));
            }
          });
    }
    beans.getBeanProvider(Reporter.class).orderedStream().forEach(builder::reportTo);
    beans.getBeanProvider(HintProvider.class).orderedStream().forEach(builder::hints);
    beans
        .getBeanProvider(MishapCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(builder));
    return builder;
  }

  @Bean(destroyMethod = "close")
  @ConditionalOnMissingBean
  Mishap mishap(Mishap.Builder builder) {
    return builder.build();
  }

  @Bean
  @Lazy(false)
  RunnerFailureHandler mishapRunnerFailures(ApplicationContext context) {
    return new RunnerFailureHandler(context);
  }

  @Bean
  @Lazy(false)
  Registration mishapUncaughtExceptionHandler(Mishap mishap) {
    return mishap.install();
  }
}
