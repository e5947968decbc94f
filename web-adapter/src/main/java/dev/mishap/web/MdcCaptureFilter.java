package dev.mishap.web;

import dev.mishap.web.internal.answer.PageServer;
import dev.mishap.web.internal.dispatch.Exchange;
import dev.mishap.web.internal.dispatch.FilterMappings;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Notes the MDC and the user as a failure leaves the servlet, before the filters between it and
 * {@link MishapFilter} clear them. If the servlet succeeds, the response that it closed goes out
 * before those filters go on. It also serves the inbox's pages to the application's own users.
 * {@link MishapFilter#register} adds one. Declared without a mapping, it maps itself after every
 * other filter. Thread-safe.
 */
public final class MdcCaptureFilter implements Filter {
  /** Creates the filter. */
  public MdcCaptureFilter() {}

  @Override
  public void init(FilterConfig config) {
    FilterMappings.mapLast(config);
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Exchange exchange = Exchange.of(request);
    PageServer pages = PageServer.waitingFor(request);
    if (pages != null) {
      pages.serve((HttpServletRequest) request, (HttpServletResponse) response);
    } else if (exchange == null) {
      chain.doFilter(request, response);
    } else {
      exchange.beforeServlet(request);
      try {
        chain.doFilter(request, response);
      } catch (Throwable e) {
        exchange.servletThrew();
        throw e;
      }
      exchange.servletReturned(request);
    }
  }
}
