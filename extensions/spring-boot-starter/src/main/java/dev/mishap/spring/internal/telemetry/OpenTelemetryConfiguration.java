package dev.mishap.spring.internal.telemetry;

import dev.mishap.Mishap;
import dev.mishap.opentelemetry.MishapTelemetry;
import dev.mishap.spring.MishapCustomizer;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.autoconfigure.spi.AutoConfigurationCustomizerProvider;
import jakarta.servlet.DispatcherType;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.util.ClassUtils;

/** With {@code mishap-opentelemetry}, puts incidents on spans and counts them. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = OpenTelemetryConfiguration.TELEMETRY)
public final class OpenTelemetryConfiguration {
  static final String TELEMETRY = "dev.mishap.opentelemetry.MishapTelemetry";
  private static final String EXCEPTION_EVENT =
      "io.opentelemetry.sdk.trace.data.ExceptionEventData";
  private static final String OTEL_STARTER =
      "io.opentelemetry.instrumentation.spring.autoconfigure.OpenTelemetryAutoConfiguration";

  /** First, so that a call of the user's own comes later and wins. */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  MishapCustomizer mishapOpenTelemetry(ApplicationContext context) {
    return builder -> MishapTelemetry.addTo(builder, new LazyOpenTelemetry(context));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = {TELEMETRY, EXCEPTION_EVENT, OTEL_STARTER})
  static final class WithOtelStarter implements SmartInitializingSingleton {
    private final ObjectProvider<Mishap> provider;

    /** Kept, as the last spans are exported when the context no longer gives out beans. */
    private volatile @Nullable Mishap mishap;

    WithOtelStarter(ObjectProvider<Mishap> provider) {
      this.provider = provider;
    }

    @Override
    public void afterSingletonsInstantiated() {
      mishap = provider.getIfUnique();
    }

    @Bean
    AutoConfigurationCustomizerProvider mishapSpanExporters() {
      return sdk ->
          sdk.addSpanExporterCustomizer(
              (exporter, settings) -> new MaskingSpanExporter(exporter, () -> mishap));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = {TELEMETRY, OTEL_STARTER, "org.springframework.web.servlet.DispatcherServlet"})
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class WithOtelStarterOnMvc {
    @Bean
    AsyncSpanFilter.Keeper mishapAsyncSpanKeeper() {
      return new AsyncSpanFilter.Keeper();
    }

    /** Outside Mishap's own filter. */
    @Bean
    FilterRegistrationBean<AsyncSpanFilter> mishapAsyncSpanFilter() {
      var registration = new FilterRegistrationBean<>(new AsyncSpanFilter());
      registration.setDispatcherTypes(DispatcherType.ASYNC);
      registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
      return registration;
    }
  }

  /**
   * Is first asked at a failure. Asking for the global instance any sooner could fix it as one that
   * does nothing, before the application has set its own.
   */
  private record LazyOpenTelemetry(ApplicationContext context) implements OpenTelemetry {
    private OpenTelemetry found() {
      return context.getBeanProvider(OpenTelemetry.class).getIfUnique(GlobalOpenTelemetry::get);
    }

    @Override
    public MeterProvider getMeterProvider() {
      boolean counted =
          ClassUtils.isPresent(
                  "io.micrometer.core.instrument.MeterRegistry", context.getClassLoader())
              && Micrometer.reachesOpenTelemetry(context);
      return counted ? MeterProvider.noop() : found().getMeterProvider();
    }

    @Override
    public TracerProvider getTracerProvider() {
      return found().getTracerProvider();
    }

    @Override
    public ContextPropagators getPropagators() {
      return found().getPropagators();
    }
  }

  /**
   * Micrometer's counter has the same name, so where it is exported to OpenTelemetry, a second
   * would count each incident twice. Loaded only if Micrometer is there.
   */
  private static final class Micrometer {
    /** By simple name, as the agent moves its bridge to a package of its own. */
    private static final Set<String> BRIDGES =
        Set.of("OtlpMeterRegistry", "OpenTelemetryMeterRegistry");

    private Micrometer() {}

    static boolean reachesOpenTelemetry(ApplicationContext context) {
      return context.getBeanProvider(MeterRegistry.class).stream()
          .anyMatch(registry -> BRIDGES.contains(registry.getClass().getSimpleName()));
    }
  }
}
