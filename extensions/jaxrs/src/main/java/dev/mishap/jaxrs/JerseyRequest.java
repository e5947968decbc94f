package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Mishap;
import dev.mishap.Registration;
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
import org.glassfish.jersey.server.model.ResourceMethod;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/** One of Jersey's requests. Decides who answers a failure once Jersey has tried the mappers. */
final class JerseyRequest implements RequestEventListener {
  private final JerseyPort port;
  private final ContainerRequest request;
  private final Exchange exchange;
  private final JerseyWriter writer;
  private final @Nullable Registration work;

  private volatile @Nullable Throwable failure;
  private volatile @Nullable ExceptionMapper<?> mapper;
  private volatile @Nullable Throwable thrownByMapper;
  private volatile boolean mapping;
  private volatile boolean late;
  private volatile boolean suspended;
  private boolean lookingPastOurs;

  JerseyRequest(Mishap mishap, JerseyPort port, ContainerRequest request) {
    ContainerResponseWriter own = request.getResponseWriter();
    this.port = port;
    this.request = request;
    this.exchange = Exchange.begin(mishap, request, new JerseyHost(port.injection(), request, own));
    this.writer = new JerseyWriter(own, exchange, this::suspended);
    this.work = exchange.beginWork();
    request.setWriter(writer);
  }

  Exchange exchange() {
    return exchange;
  }

  @Override
  public void onEvent(RequestEvent event) {
    switch (event.getType()) {
      case RESOURCE_METHOD_FINISHED -> {
        if (suspended) {
          endWork();
        }
      }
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
        endWork();
      }
      default -> {}
    }
  }

  /** No event says that an async request leaves its thread, so the work ends at the last before. */
  private void suspended() {
    ResourceMethod method = request.getUriInfo().getMatchedResourceMethod();
    suspended = true;
    if (method == null
        || method.isManagedAsyncDeclared()
        || !(method.isSuspendDeclared() || method.isSse())) {
      endWork();
    }
  }

  /** This does nothing on any thread but the request's own. */
  private void endWork() {
    if (work != null) {
      work.close();
    }
  }

  private void failed(Throwable thrown) {
    port.setResponding(this);
    Throwable exception = Causes.unwrap(thrown);
    ServletSide servlet = exchange.host().servlet();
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
      failure = Causes.unwrap(thrown);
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
      headers.putSingle(Exchange.INCIDENT_ID, exchange.noteServerError(exception, status));
      writer.hasIncident();
    }
  }

  /** Jersey sorts the filters into a new list for each response. */
  private void guard(Iterable<ContainerResponseFilter> sorted) {
    if (failure != null && sorted instanceof ArrayList<ContainerResponseFilter> filters) {
      List<ContainerResponseFilter> guarded =
          late ? List.of() : AnswerFilters.around(filters, exchange, false);
      filters.clear();
      filters.addAll(guarded);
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
    if (suspended) {
      JerseyCallbacks.willHear(requireNonNullElse(failure, thrown), port.injection());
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
    // Jersey would have offered a missing writer to them, but for the property that we have set.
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
      // Jersey tells nothing but its log what a mapper threw.
      thrownByMapper = logged;
    }
    return logged == null || mapping || Causes.includes(logged, failure);
  }
}
