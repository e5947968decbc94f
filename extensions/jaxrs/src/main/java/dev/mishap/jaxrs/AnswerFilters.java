package dev.mishap.jaxrs;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the application's response filters after a failure, so that none can stop the answer. */
final class AnswerFilters {
  private final Exchange exchange;
  private final Map<String, List<Object>> ofServlet = new LinkedHashMap<>();
  private final boolean wroteEntity;

  private AnswerFilters(Exchange exchange, boolean wroteEntity) {
    this.exchange = exchange;
    this.wroteEntity = wroteEntity;
  }

  /**
   * Returns the filters to run instead of the given ones.
   *
   * @param wroteEntity whether the servlet response may hold a part of an abandoned entity
   */
  static List<ContainerResponseFilter> around(
      List<ContainerResponseFilter> filters, Exchange exchange, boolean wroteEntity) {
    AnswerFilters chain = new AnswerFilters(exchange, wroteEntity);
    List<ContainerResponseFilter> all = new ArrayList<>();
    all.add((request, response) -> chain.apply(response));
    for (ContainerResponseFilter filter : filters) {
      all.add((request, response) -> chain.guard(filter, request, response));
    }
    all.add((request, response) -> Answer.addMissing(response.getHeaders(), chain.ofServlet));
    return all;
  }

  private void apply(ContainerResponseContext response) {
    Answer answer = exchange.answer();
    if (answer != null) {
      ServletSide servlet = exchange.host().servlet();
      if (servlet != null) {
        ofServlet.putAll(servlet.reset(answer.outcome(), wroteEntity));
        if (servlet.mayHangUp(exchange.client())) {
          ofServlet.put("Connection", List.of("close"));
        }
      }
      answer.replace(response);
    }
  }

  private void guard(
      ContainerResponseFilter filter,
      ContainerRequestContext request,
      ContainerResponseContext response) {
    try {
      filter.filter(request, response);
    } catch (Throwable thrown) {
      Answer answer = exchange.answer();
      if (answer != null) {
        exchange.reportWhileAnswering(thrown, answer);
      } else {
        exchange.answer(thrown);
        apply(response);
      }
    }
  }
}
