package dev.mishap.spring;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Handlers;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.web.MdcCaptureFilter;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/**
 * Registers the filters, and lets the failures that no {@code @ExceptionHandler} takes reach them.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
final class WebConfiguration implements WebMvcConfigurer {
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
  MishapCustomizer mishapObservation() {
    return builder ->
        builder.push(
            Stage.RENDER,
            Handlers.named(
                "Spring's observation",
                incident -> {
                  HttpServletRequest request =
                      incident.status() >= 500
                          ? incident.channel().unwrap(HttpServletRequest.class)
                          : null;
                  if (request != null) {
                    ServerHttpObservationFilter.findObservationContext(request)
                        .ifPresent(context -> context.setError(incident.exception()));
                  }
                  return Flow.CONTINUE;
                }));
  }

  /**
   * These two would call sendError, and so lose the exception. A status below 400 is no failure.
   */
  @Override
  public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
    resolvers.replaceAll(
        resolver ->
            resolver.getClass() != DefaultHandlerExceptionResolver.class
                ? resolver
                : WebConfiguration::endEventStream);
    resolvers.replaceAll(
        resolver ->
            resolver.getClass() != ResponseStatusExceptionResolver.class
                ? resolver
                : (request, response, handler, thrown) -> {
                  int status = SpringExceptions.declaredStatus(thrown);
                  return status > 0 && status < 400
                      ? resolver.resolveException(request, response, handler, thrown)
                      : null;
                });
  }

  /** A time-out is how an event stream usually ends, and its client connects again. */
  private static @Nullable ModelAndView endEventStream(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception thrown) {
    boolean streaming =
        response.isCommitted()
            && requireNonNullElse(response.getContentType(), "").startsWith("text/event-stream");
    return streaming && thrown instanceof AsyncRequestTimeoutException ? new ModelAndView() : null;
  }
}
