package dev.mishap.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Registration;
import dev.mishap.jaxrs.internal.exchange.Answer;
import dev.mishap.jaxrs.internal.exchange.AnswerFilters;
import dev.mishap.jaxrs.internal.exchange.Exchange;
import dev.mishap.jaxrs.internal.exchange.Installation;
import dev.mishap.jaxrs.internal.exchange.ServletExchange;
import dev.mishap.jaxrs.internal.exchange.WebExceptions;
import dev.mishap.jaxrs.internal.vendor.jersey.JerseyCallbacks;
import dev.mishap.port.CauseChain;
import jakarta.ws.rs.InternalServerErrorException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.ArrayList;
import java.util.List;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/** One of Jersey's requests. Decides who answers a failure once Jersey has tried the mappers. */
final class JerseyRequest implements RequestEventListener {
  private final JerseyPort port;
  private final Installation installation;
  private final Exchange exchange;
  private final JerseyResponseWriter writer;

  /** Jersey has no event for an async request that leaves its thread, so suspending ends this. */
  private final Registration firstStep;

  /** The resource method may run after the request was suspended, and on another thread. */
  private volatile Registration methodStep = () -> {};

  private volatile @Nullable Throwable failure;
  private volatile @Nullable ExceptionMapper<?> mapper;
  private volatile @Nullable Throwable thrownByMapper;
  private volatile boolean mapping;
  private volatile boolean late;
  private volatile boolean suspended;
  private boolean lookingPastOurs;

  JerseyRequest(Installation installation, JerseyPort port, ContainerRequest request) {
    ContainerResponseWriter own = request.getResponseWriter();
    this.port = port;
    this.installation = installation;
    this.exchange =
        new Exchange(
            installation, request, new JerseyHost(installation, port.injection(), request, own));
    this.writer = new JerseyResponseWriter(own, exchange, this::suspended);
    this.firstStep = exchange.enterWork();
    request.setWriter(writer);
  }

  Exchange exchange() {
    return exchange;
  }

  @Override
  public void onEvent(RequestEvent event) {
    switch (event.getType()) {
      case RESOURCE_METHOD_START -> methodStep = exchange.enterWork();
      case RESOURCE_METHOD_FINISHED -> methodStep.close();
      case ON_EXCEPTION -> failed(event.getException());
      case EXCEPTION_MAPPER_FOUND -> {
        mapper = event.getExceptionMapper();
        mapping = true;
      }
      case EXCEPTION_MAPPING_FINISHED -> {
        mapping = false;
        mapped(event.isResponseSuccessfullyMapped() ? event.getContainerResponse() : null);
      }
      case RESP_FILTERS_START -> guard(event.getContainerResponseFilters());
      case RESP_FILTERS_FINISHED -> port.setResponding(this);
      case FINISHED -> {
        port.setResponding(null);
        firstStep.close();
      }
      default -> {}
    }
  }

  private void suspended() {
    suspended = true;
    firstStep.close();
  }

  private void failed(Throwable thrown) {
    port.setResponding(this);
    Throwable exception = WebExceptions.unwrap(thrown);
    ServletExchange servlet = exchange.host().servlet();
    failure = exception;
    mapper = null;
    thrownByMapper = null;
    if (writer.hasBegun()) {
      failedLate(exception, true);
    } else if (servlet != null
        && servlet.isCommitted()
        && WebExceptions.answerIn(exception) == null) {
      failedLate(exception, servlet.looksSuccessful());
    }
  }

  /** Takes a failure of the entity's writer. Before the commit, Jersey goes on to map it. */
  void writingFailed(Throwable thrown) {
    port.setResponding(this);
    if (writer.hasBegun()) {
      failure = WebExceptions.unwrap(thrown);
      failedLate(thrown, true);
    }
  }

  private void failedLate(Throwable thrown, boolean abort) {
    if (!late) {
      late = true;
      writer.giveUp(exchange.noteLateFailure(thrown), abort);
    }
  }

  /**
   * @param response null if Jersey could not use what it was given
   */
  private void mapped(@Nullable ContainerResponse response) {
    Throwable exception = failure;
    ExceptionMapper<?> used = mapper;
    Throwable second = thrownByMapper;
    if (exception == null || late || used instanceof JerseyMappers.Unmapped) {
      return;
    }
    boolean applications = used != null && WebExceptions.isApplications(used);
    if (used != null && applications && second != null) {
      exchange.answer(exception, used, second);
    } else if (applications) {
      // The application's mapper may have passed the failure on to ours.
      if (response != null && exchange.answer() == null) {
        noteOwnAnswer(exception, response.getStatus(), response.getHeaders());
      }
    } else if (WebExceptions.answerIn(exception) == null && !port.passesOn(exception)) {
      exchange.answer(exception);
    }
    Answer answer = exchange.answer();
    if (answer != null && response != null) {
      response.getHeaders().clear();
      answer.replace(response);
    }
  }

  private void noteOwnAnswer(
      Throwable exception, int status, MultivaluedMap<String, Object> headers) {
    if (status >= 500) {
      exchange.noteServerError(exception, status, headers);
      writer.hasIncident();
    }
  }

  /** Jersey sorts the filters into a new list for each response, and shows the event that list. */
  private void guard(Iterable<ContainerResponseFilter> sorted) {
    if (failure != null && sorted instanceof ArrayList<ContainerResponseFilter> filters) {
      List<ContainerResponseFilter> guarded =
          late ? List.of() : AnswerFilters.around(filters, exchange, false);
      filters.clear();
      filters.addAll(guarded);
    } else if (failure != null) {
      installation.warnOnce(
          "A response filter that throws can keep Mishap's answer from being sent.",
          "Jersey keeps its filters in a " + sorted.getClass().getName());
    }
  }

  /** Whether to map an exception, which is only if Jersey would give it to the container. */
  boolean wants(Throwable exception) {
    return !lookingPastOurs
        && !port.hasOwnErrorMappers()
        && exception == failure
        && !(exception instanceof WebApplicationException)
        && otherMapper(exception) == null;
  }

  /** Answers the failure that nothing has mapped. */
  Response answer(Throwable thrown) {
    try {
      if (suspended) {
        JerseyCallbacks.passOn(requireNonNullElse(failure, thrown), port.injection());
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      installation.warnOnce(
          "A CompletionCallback will get null for a failure that Mishap answers.", e);
    }
    if (late) {
      return Response.serverError().build();
    }
    Answer given = exchange.answer();
    return (given != null ? given : exchange.answer(requireNonNullElse(failure, thrown)))
        .toResponse();
  }

  /** Answers what Jersey does not offer to mappers, or what went wrong with a mapper's response. */
  Response answerUnmappable(Throwable thrown) {
    // Jersey offers a missing body writer to the mappers, unless the property that we set is on.
    boolean withheld =
        !late
            && !port.hasOwnErrorMappers()
            && mapper == null
            && thrown instanceof InternalServerErrorException;
    ExceptionMapper<Throwable> own = withheld ? otherMapper(thrown) : null;
    if (own == null || !WebExceptions.isApplications(own)) {
      return answer(thrown);
    }
    try {
      Response response = requireNonNullElse(own.toResponse(thrown), Response.noContent().build());
      noteOwnAnswer(thrown, response.getStatus(), response.getHeaders());
      return response;
    } catch (Throwable second) {
      return exchange.answer(thrown, own, second).toResponse();
    }
  }

  private @Nullable ExceptionMapper<Throwable> otherMapper(Throwable exception) {
    lookingPastOurs = true;
    try {
      return port.injection().getInstance(ExceptionMappers.class).findMapping(exception);
    } finally {
      lookingPastOurs = false;
    }
  }

  /** Whether the incident stands in for an entry of Jersey's log that has this exception. */
  boolean covers(@Nullable Throwable logged) {
    if (mapping && thrownByMapper == null) {
      // Jersey's log entry is the only place where a mapper's exception can be seen.
      thrownByMapper = logged;
    }
    return logged == null || mapping || CauseChain.of(logged).contains(failure);
  }
}
