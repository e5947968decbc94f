package dev.mishap.spring.internal.mvc;

import dev.mishap.Mishap;
import dev.mishap.port.CauseChain;
import dev.mishap.spring.internal.web.SecurityExceptions;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Answers for a {@code MockMvc} that was built without filters. It runs Mishap's filter around the
 * exception resolvers, so that the answer is the one of production.
 */
final class MockMvcFallback {

  private MockMvcFallback() {}

  /** Returns null to leave the exception to the resolvers that follow. */
  static @Nullable ModelAndView resolve(
      ApplicationContext context,
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception thrown) {
    // A separate management port has no filter either, but it has a context of its own.
    if (request.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE) != context
        || isForSecuritysFilter(thrown)) {
      return null;
    }
    AtomicReference<ModelAndView> resolved = new AtomicReference<>(new ModelAndView());
    FilterChain askAll =
        (in, out) -> {
          for (var each :
              context.getBeanProvider(HandlerExceptionResolver.class).orderedStream().toList()) {
            ModelAndView view =
                each.resolveException(
                    (HttpServletRequest) in, (HttpServletResponse) out, handler, thrown);
            if (view != null) {
              resolved.set(view);
              return;
            }
          }
          throw new ServletException(thrown);
        };
    try {
      new MishapFilter(context.getBean(Mishap.class)).doFilter(request, response, askAll);
    } catch (IOException | ServletException alreadyCommitted) {
      return null;
    }
    return resolved.get();
  }

  /** A test may well have Spring Security's filter, which looks for these among the causes. */
  private static boolean isForSecuritysFilter(Throwable thrown) {
    return CauseChain.of(thrown).stream().anyMatch(SecurityExceptions::isRefusal);
  }
}
