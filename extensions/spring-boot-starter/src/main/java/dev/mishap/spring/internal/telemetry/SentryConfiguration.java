package dev.mishap.spring.internal.telemetry;

import dev.mishap.Mishap;
import dev.mishap.sentry.SentryReporter;
import dev.mishap.spring.MishapCustomizer;
import dev.mishap.web.MishapFilter;
import io.sentry.EventProcessor;
import io.sentry.Hint;
import io.sentry.IScopes;
import io.sentry.ISentryLifecycleToken;
import io.sentry.Sentry;
import io.sentry.SentryEvent;
import io.sentry.SentryOptions;
import io.sentry.TypeCheckHint;
import io.sentry.protocol.SentryException;
import jakarta.servlet.ServletRequest;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.server.ServerWebExchange;

/**
 * With {@code mishap-sentry}, sends incidents to Sentry, and keeps Sentry's own starter from
 * sending the same failures unmasked.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = {"dev.mishap.sentry.SentryReporter", "io.sentry.IScopes"})
public final class SentryConfiguration {
  @Bean
  MishapCustomizer mishapSentry(ObjectProvider<IScopes> sdk) {
    return builder -> {
      // Spring closes beans in reverse order, so the SDK then outlives Mishap's last reports.
      sdk.getIfUnique();
      builder.reportTo(SentryReporter.createFallback());
    };
  }

  /** Sentry's starter applies this to the SDK's options. */
  @Bean
  Sentry.OptionsConfiguration<SentryOptions> mishapSentryOptions(ApplicationContext context) {
    return options -> {
      options.setEnableUncaughtExceptionHandler(false);
      options.setEnableShutdownHook(false);
      options.addEventProcessor(new FailedRequests(context));
    };
  }

  /**
   * Makes a WebFlux request's scope current, as Mishap handles its failure on another thread.
   *
   * @param scopes what Sentry's filter left in the exchange
   */
  public static <T> T within(Object scopes, Supplier<T> work) {
    try (ISentryLifecycleToken current = ((IScopes) scopes).makeCurrent()) {
      return work.get();
    }
  }

  /** Drops the event that Sentry's starter makes of a failed request which Mishap will get. */
  private record FailedRequests(ApplicationContext context) implements EventProcessor {
    @Override
    public @Nullable SentryEvent process(SentryEvent event, Hint hint) {
      Object request = hint.get(TypeCheckHint.SPRING_RESOLVER_REQUEST);
      Object exchange = hint.get(TypeCheckHint.WEBFLUX_EXCEPTION_HANDLER_EXCHANGE);
      boolean ours =
          request != null
              ? MishapFilter.frameworkCaught((ServletRequest) request, event.getThrowable())
              : exchange != null
                  && ((ServerWebExchange) exchange).getApplicationContext() == context;
      // A separate management port is left to Boot, so Sentry's own event is its only one.
      if (!ours && (request != null || exchange != null) && event.getExceptions() != null) {
        Mishap mishap = context.getBean(Mishap.class);
        for (SentryException each : event.getExceptions()) {
          each.setValue(mishap.mask(new Throwable(each.getValue())).getMessage());
        }
      }
      return ours ? null : event;
    }
  }
}
