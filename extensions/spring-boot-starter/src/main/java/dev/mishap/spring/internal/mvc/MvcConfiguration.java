package dev.mishap.spring.internal.mvc;

import dev.mishap.Handlers;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import dev.mishap.spring.internal.web.WebStack;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/**
 * Tells the filter which exception Spring MVC is answering. The resolvers still set the status and
 * the headers, so those are what they would be without Mishap.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
public final class MvcConfiguration {
  @Bean
  WebStack mishapWebStack(ApplicationContext context) {
    return new MvcStack(context);
  }

  @Bean
  HandlerExceptionResolver mishapFirstResolver(ApplicationContext context) {
    return new WatchingResolver(true, context);
  }

  @Bean
  HandlerExceptionResolver mishapLastResolver(ApplicationContext context) {
    return new WatchingResolver(false, context);
  }

  @Bean
  MishapCustomizer mishapOwnStatuses() {
    return builder ->
        builder.push(
            Stage.CLASSIFY, Handlers.named("the application's answer", ApplicationStatus::keep));
  }

  @Bean
  WebMvcConfigurer mishapResolvers() {
    return new Resolvers();
  }

  /** In a class of its own, so that the configuration can be read without Spring MVC. */
  private static final class Resolvers implements WebMvcConfigurer {
    @Override
    public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
      resolvers.replaceAll(
          resolver ->
              resolver.getClass() == DefaultHandlerExceptionResolver.class
                      || resolver.getClass() == ResponseStatusExceptionResolver.class
                  ? new QuietExceptionResolver(resolver)
                  : resolver);
    }
  }

  /**
   * Stands first or last among the resolvers. The first tells the filter of each exception, and the
   * last tells it that no resolver took the exception.
   */
  private record WatchingResolver(boolean first, ApplicationContext context)
      implements HandlerExceptionResolver, Ordered {
    @Override
    public @Nullable ModelAndView resolveException(
        HttpServletRequest request,
        HttpServletResponse response,
        @Nullable Object handler,
        Exception thrown) {
      if (!MishapFilter.frameworkCaught(request, first ? thrown : null) && first) {
        return MockMvcFallback.resolve(context, request, response, handler, thrown);
      }
      ApplicationStatus.note(request, first);
      return null;
    }

    @Override
    public int getOrder() {
      return first ? Ordered.HIGHEST_PRECEDENCE : Ordered.LOWEST_PRECEDENCE;
    }
  }
}
