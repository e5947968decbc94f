package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.Channel;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import dev.mishap.jaxrs.internal.vendor.server.Connections;
import dev.mishap.port.AnswerHeaders;
import dev.mishap.port.CauseChain;
import dev.mishap.port.ClientFaults;
import dev.mishap.port.HttpChannel;
import dev.mishap.port.UnitOfWork;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One request and its failures, on any implementation. */
public final class Exchange {
  /** The request's property that holds its exchange. */
  public static final String PROPERTY = "dev.mishap.jaxrs.Exchange";

  /** The attribute that a request has behind the servlet filter. */
  private static final String SERVLET_FILTER = "dev.mishap.web.Exchange";

  private final Installation installation;
  private final ContainerRequestContext request;
  private final Host host;
  private final ClientFaults faults = new ClientFaults();

  /** Read at the start, because Jersey calls a HEAD request a GET while it runs. */
  private final String method;

  /** Null behind the servlet filter, whose own unit of work has the request's log lines. */
  private final @Nullable UnitOfWork work;

  private volatile @Nullable Object body;
  private volatile @Nullable Throwable malformed;
  private volatile @Nullable Answer answer;
  private volatile Map<String, List<Object>> abandonedHeaders = Map.of();

  /** Creates an exchange, and makes it the request's property. */
  public Exchange(Installation installation, ContainerRequestContext request, Host host) {
    this.installation = installation;
    this.request = request;
    this.host = host;
    this.method = request.getMethod();
    this.work =
        request.getProperty(SERVLET_FILTER) != null ? null : UnitOfWork.of(installation.mishap());
    request.setProperty(PROPERTY, this);
  }

  String method() {
    return method;
  }

  public Host host() {
    return host;
  }

  public ClientFaults faults() {
    return faults;
  }

  public boolean isBehindFilter() {
    return work == null;
  }

  /** Collects this thread's log lines for the request, until the result is closed. */
  public Registration enterWork() {
    return work == null ? () -> {} : work.enter();
  }

  /** Returns what the request's body was read as, or null. */
  @Nullable Object body() {
    return body;
  }

  public void bodyWasRead(@Nullable Object read) {
    body = read;
  }

  /** Notes what a body reader threw, unless the connection was to blame. */
  public void readerFailed(Throwable thrown) {
    if (faults.status(thrown) == 0) {
      malformed = MalformedBodies.findIn(WebExceptions.unwrap(thrown));
    }
  }

  /** Notes the headers of a response that failed, where the implementation would drop them all. */
  public void abandon(Map<String, List<Object>> headers) {
    abandonedHeaders = headers;
  }

  Map<String, List<Object>> abandonedHeaders() {
    return abandonedHeaders;
  }

  /** Returns the answer that Mishap has given, or null. */
  public @Nullable Answer answer() {
    return answer;
  }

  /** Makes an incident of a failure, and returns what to send. */
  public Answer answer(Throwable thrown) {
    // Not noted earlier, because a mapper's 5xx for a malformed body must be logged as a 5xx.
    Optional.ofNullable(malformed).ifPresent(faults::parsing);
    Outcome outcome = handle(thrown, channel -> channel);
    ServletExchange servlet = host.servlet();
    Answer made =
        new Answer(
            outcome, WebExceptions.unwrap(thrown), servlet != null && servlet.canShowPage(outcome));
    answer = made;
    return made;
  }

  /** Answers a failure on which the application's mapper has failed too, or which it rethrew. */
  public Answer answer(Throwable thrown, Object mapper, Throwable thrownByMapper) {
    if (CauseChain.of(thrown).contains(thrownByMapper)) {
      return answer(thrown);
    }
    Throwable both =
        new IllegalStateException(
            "The exception mapper " + mapper.getClass().getName() + " failed", thrownByMapper);
    both.addSuppressed(thrown);
    return answer(both);
  }

  /** Makes an incident of what the application answers with a 5xx, and adds its ids to that. */
  public void noteServerError(
      Throwable thrown, int status, MultivaluedMap<String, Object> headers) {
    Outcome outcome = handle(thrown, channel -> channel.answeredByApplication().status(status));
    AnswerHeaders.ids(outcome).forEach(headers::putSingle);
  }

  /** Makes an incident of a failure that comes too late for an answer, and returns its id. */
  public String noteLateFailure(Throwable thrown) {
    Answer given = answer;
    return (given != null && faults.left(thrown)
            ? given.outcome()
            : handle(thrown, HttpChannel::committed))
        .id();
  }

  /** Cuts the transfer short, so that the client cannot take half a body for a whole one. */
  public void abort(String incident) {
    if (method.equals("HEAD")) {
      return;
    }
    ServletExchange servlet = host.servlet();
    try {
      if (servlet != null) {
        servlet.abort(new IOException("Transfer aborted; see incident " + incident));
      } else {
        Connections.close(host::serverObject);
      }
    } catch (InvocationTargetException | IOException | RuntimeException e) {
      // The server has closed the connection or recycled the request already.
    } catch (ReflectiveOperationException e) {
      cannotAbort(e);
    }
  }

  public void cannotAbort(Exception reason) {
    installation.warnOnce(
        "Mishap cannot abort a transfer on this server, so a client may take half a response for a whole one.",
        reason);
  }

  /** Reports what went wrong while an answer was on its way, unless it is the same fault again. */
  public void reportWhileAnswering(Throwable thrown, Answer given) {
    if (!given.isAbout(WebExceptions.unwrap(thrown)) && !faults.left(thrown)) {
      String name = "the answer to incident " + given.outcome().id();
      installation.mishap().handle(thrown, Channel.of(Channel.Kind.REPORT, name));
    }
  }

  /** Returns the page of debug mode's history that the request asks for, if it does. */
  public Optional<Response> debugPage() {
    Channel channel = HttpChannel.of(new RestRequest(this, request, null)).build();
    return installation
        .mishap()
        .debugPage(channel)
        .map(page -> new Answer(page, null, false).toResponse());
  }

  private Outcome handle(Throwable thrown, UnaryOperator<HttpChannel> responseState) {
    Throwable failure = WebExceptions.unwrap(thrown);
    RestRequest described = new RestRequest(this, request, failure);
    HttpChannel channel = HttpChannel.of(described).faults(faults).suggest(described::suggest);
    try (Registration step = enterWork()) {
      return responseState.apply(channel).handle(installation.mishap(), failure);
    }
  }
}
