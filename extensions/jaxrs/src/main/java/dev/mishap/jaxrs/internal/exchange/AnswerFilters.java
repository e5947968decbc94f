package dev.mishap.jaxrs.internal.exchange;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Runs the application's response filters after a failure, so that none can stop the answer. */
public final class AnswerFilters {
  private final Exchange exchange;
  private final Map<String, List<String>> earlier = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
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
  public static List<ContainerResponseFilter> around(
      List<ContainerResponseFilter> filters, Exchange exchange, boolean wroteEntity) {
    AnswerFilters chain = new AnswerFilters(exchange, wroteEntity);
    List<ContainerResponseFilter> all = new ArrayList<>();
    all.add((request, response) -> chain.apply(response));
    for (ContainerResponseFilter filter : filters) {
      all.add((request, response) -> chain.guard(filter, request, response));
    }
    all.add((request, response) -> chain.restoreEarlierHeaders(response));
    return all;
  }

  private void apply(ContainerResponseContext response) {
    Answer answer = exchange.answer();
    if (answer != null) {
      earlier.putAll(answer.texts(exchange.abandonedHeaders()));
      earlier.keySet().removeIf(name -> !answer.outcome().keepsHeader(name));
      ServletExchange servlet = exchange.host().servlet();
      if (servlet != null) {
        earlier.putAll(servlet.reset(answer.outcome(), wroteEntity));
        if (servlet.mayHangUp(exchange.body())) {
          earlier.put("Connection", List.of("close"));
        }
      }
      answer.replace(response);
    }
  }

  /** This comes last, so that a header which a filter adds again is not sent twice. */
  private void restoreEarlierHeaders(ContainerResponseContext response) {
    Answer answer = exchange.answer();
    if (answer != null && !earlier.isEmpty()) {
      answer.addEarlierHeaders(earlier, response.getHeaders());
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
