package com.example.common;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.slf4j.MDC;
import org.springframework.web.filter.OncePerRequestFilter;

/** Puts the request into the MDC, so that each of its log lines names it. */
public class RequestMdc extends OncePerRequestFilter {
  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    try (MDC.MDCCloseable method = MDC.putCloseable("method", request.getMethod());
        MDC.MDCCloseable path = MDC.putCloseable("path", request.getRequestURI());
        MDC.MDCCloseable client = MDC.putCloseable("client.ip", request.getRemoteAddr())) {
      chain.doFilter(request, response);
    }
  }
}
