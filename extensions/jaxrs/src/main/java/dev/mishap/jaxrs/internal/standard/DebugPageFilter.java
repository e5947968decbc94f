package dev.mishap.jaxrs.internal.standard;

import dev.mishap.jaxrs.internal.exchange.Exchange;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;

/** Serves the history of incidents. Registered in debug mode only. */
@PreMatching
public final class DebugPageFilter implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    if ((request.getMethod().equals("GET") || request.getMethod().equals("HEAD"))
        && request.getProperty(Exchange.PROPERTY) instanceof Exchange exchange
        && !exchange.isBehindFilter()) {
      exchange.debugPage().ifPresent(request::abortWith);
    }
  }
}
