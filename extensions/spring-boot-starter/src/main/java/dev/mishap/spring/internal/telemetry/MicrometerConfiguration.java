package dev.mishap.spring.internal.telemetry;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Handlers;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.Tracer;
import java.util.function.Supplier;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** Counts incidents with Micrometer, and gives them the trace id of Micrometer Tracing. */
@Configuration(proxyBeanMethods = false)
public final class MicrometerConfiguration {
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
  static final class Metrics {
    @Bean
    MishapCustomizer mishapCounter(ObjectProvider<MeterRegistry> registries) {
      return builder ->
          builder.push(Stage.REPORT, Handlers.named("Micrometer", new IncidentCounter(registries)));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.tracing.Tracer")
  static final class Tracing {
    @Bean
    static LastFailedSpan mishapLastFailedSpan() {
      return new LastFailedSpan();
    }

    @Bean
    static SpanErrorMasker mishapMaskedSpans(ListableBeanFactory beans) {
      return new SpanErrorMasker(beans);
    }

    /** Last, and so first to run, as a handler of the application's may end the stage. */
    @Bean
    @Order(Ordered.LOWEST_PRECEDENCE)
    MishapCustomizer mishapTraceId(ObjectProvider<Tracer> tracers, LastFailedSpan lastFailed) {
      Supplier<Tracer> tracer = SingletonSupplier.of(() -> tracers.getIfUnique(() -> Tracer.NOOP));
      Handler handler =
          incident -> {
            TraceContext trace = tracer.get().currentTraceContext().context();
            trace = trace != null ? trace : lastFailed.traceOf(incident.exception());
            // A tracer that does not trace gives an empty id, or one of zeros.
            if (trace != null && trace.traceId().chars().anyMatch(digit -> digit != '0')) {
              incident.setTraceId(trace.traceId());
            }
            return Flow.CONTINUE;
          };
      return builder -> builder.push(Stage.CLASSIFY, Handlers.named("Micrometer Tracing", handler));
    }
  }
}
