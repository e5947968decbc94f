package dev.mishap.spring.internal.telemetry;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Makes a request's span current again in its async dispatch, where a controller's future fails.
 * The filter of OpenTelemetry's starter covers only the first dispatch.
 */
final class AsyncSpanFilter implements Filter {
  private static final String ATTRIBUTE = AsyncSpanFilter.class.getName();

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Context first =
        request.getAttribute(ATTRIBUTE) instanceof Context kept ? kept : Context.current();
    try (Scope current = first.makeCurrent()) {
      chain.doFilter(request, response);
    }
  }

  /** Keeps the span when the first dispatch ends without an answer. */
  static final class Keeper implements WebMvcConfigurer, AsyncHandlerInterceptor {
    @Override
    public void addInterceptors(InterceptorRegistry registry) {
      registry.addInterceptor(this);
    }

    @Override
    public void afterConcurrentHandlingStarted(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      request.setAttribute(ATTRIBUTE, Context.current());
    }
  }
}
