package dev.mishap.spring.internal.mvc;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Handlers;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import dev.mishap.spring.internal.telemetry.RequestObservation;
import dev.mishap.web.MdcCaptureFilter;
import dev.mishap.web.MishapFilter;
import io.micrometer.observation.ObservationRegistry;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.EnumSet;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.filter.ServerHttpObservationFilter;

/** Registers the filters in a servlet application, with or without Spring MVC. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class ServletConfiguration {
  /** Just inside Boot's observation filter, so that metrics and traces have the real status. */
  private static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 2;

  @Bean
  FilterRegistrationBean<MishapFilter> mishapFilter(Mishap mishap) {
    FilterRegistrationBean<MishapFilter> registration =
        new FilterRegistrationBean<>(new MishapFilter(mishap));
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    registration.setOrder(ORDER);
    return registration;
  }

  @Bean
  FilterRegistrationBean<MdcCaptureFilter> mishapMdcFilter() {
    FilterRegistrationBean<MdcCaptureFilter> registration =
        new FilterRegistrationBean<>(new MdcCaptureFilter());
    registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
    registration.setMatchAfter(true);
    return registration;
  }

  /** The observation filter no longer sees the exception, so it is told. */
  @Bean
  MishapCustomizer mishapObservation(ObjectProvider<ObservationRegistry> registries) {
    Supplier<ObservationRegistry> registry =
        SingletonSupplier.of(() -> registries.getIfUnique(() -> ObservationRegistry.NOOP));
    Handler handler =
        incident -> {
          HttpServletRequest request =
              incident.status() >= 500 ? incident.channel().unwrap(HttpServletRequest.class) : null;
          if (request != null) {
            ServerHttpObservationFilter.findObservationContext(request)
                .ifPresent(
                    context ->
                        RequestObservation.fail(
                            context, registry.get().getCurrentObservation(), incident));
          }
          return Flow.CONTINUE;
        };
    return builder -> builder.push(Stage.RENDER, Handlers.named("Spring's observation", handler));
  }
}
