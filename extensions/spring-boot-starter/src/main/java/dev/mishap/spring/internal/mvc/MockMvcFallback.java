package dev.mishap.spring.internal.mvc;

import dev.mishap.Mishap;
import dev.mishap.spring.internal.web.BootBeans;
import dev.mishap.web.MishapFilter;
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
  private static final int DEEPEST_CAUSE = 16;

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
    try {
      new MishapFilter(context.getBean(Mishap.class))
          .doFilter(
              request,
              response,
              (in, out) ->
                  resolved.set(
                      askAll(
                          context,
                          (HttpServletRequest) in,
                          (HttpServletResponse) out,
                          handler,
                          thrown)));
    } catch (IOException | ServletException alreadyCommitted) {
      return null;
    }
    return resolved.get();
  }

  private static ModelAndView askAll(
      ApplicationContext context,
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception thrown)
      throws ServletException {
    for (HandlerExceptionResolver resolver :
        context.getBeanProvider(HandlerExceptionResolver.class).orderedStream().toList()) {
      ModelAndView view = resolver.resolveException(request, response, handler, thrown);
      if (view != null) {
        return view;
      }
    }
    throw new ServletException(thrown);
  }

  /** A test may well have Spring Security's filter, which looks for these among the causes. */
  private static boolean isForSecuritysFilter(Throwable thrown) {
    Throwable link = thrown;
    for (int i = 0; link != null && i < DEEPEST_CAUSE; i++, link = link.getCause()) {
      if (BootBeans.isSecuritys(link)) {
        return true;
      }
    }
    return false;
  }
}
