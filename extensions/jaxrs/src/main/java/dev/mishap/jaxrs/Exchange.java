package dev.mishap.jaxrs;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request and its failures, on any implementation. */
final class Exchange {
  static final String PROPERTY = Exchange.class.getName();
  static final String INCIDENT_ID = "Incident-Id";

  /** The attribute that the servlet filter sets on each request. */
  private static final String SERVLET_FILTER = "dev.mishap.web.Exchange";

  private final Mishap mishap;
  private final ContainerRequestContext request;
  private final Host host;
  private final ClientFaults client = new ClientFaults();

  /** Jersey calls a HEAD request a GET while it runs. */
  private final String method;

  private final boolean behindFilter;
  private volatile @Nullable Object body;
  private volatile @Nullable Answer answer;

  private Exchange(Mishap mishap, ContainerRequestContext request, Host host) {
    this.mishap = mishap;
    this.request = request;
    this.host = host;
    this.method = request.getMethod();
    this.behindFilter = request.getProperty(SERVLET_FILTER) != null;
  }

  /** Returns a new exchange, which the request then has as its property. */
  static Exchange begin(Mishap mishap, ContainerRequestContext request, Host host) {
    Exchange exchange = new Exchange(mishap, request, host);
    request.setProperty(PROPERTY, exchange);
    return exchange;
  }

  ContainerRequestContext request() {
    return request;
  }

  String method() {
    return method;
  }

  Host host() {
    return host;
  }

  ClientFaults client() {
    return client;
  }

  boolean isBehindFilter() {
    return behindFilter;
  }

  /** Begins the unit of work, unless the servlet filter has, whose lines a second would hide. */
  @Nullable Registration beginWork() {
    return behindFilter ? null : mishap.begin();
  }

  /** Returns what the request's body was read as, or null. */
  @Nullable Object body() {
    return body;
  }

  void bodyWasRead(@Nullable Object read) {
    body = read;
  }

  /** Returns the answer that Mishap has given, or null. */
  @Nullable Answer answer() {
    return answer;
  }

  /** Makes an incident of a failure, and returns what to send. */
  Answer answer(Throwable thrown) {
    RequestChannel channel = new RequestChannel(this, thrown, null, 0);
    Outcome outcome = mishap.handle(channel.subject(), channel);
    ServletSide servlet = host.servlet();
    Answer made =
        new Answer(
            outcome,
            channel.subject(),
            WebExceptions.headersOf(Causes.unwrap(thrown)),
            servlet != null && servlet.canShowPage(outcome));
    answer = made;
    return made;
  }

  /** Answers a failure on which the application's mapper has failed too, or which it rethrew. */
  Answer answer(Throwable thrown, Object mapper, Throwable thrownByMapper) {
    if (Causes.includes(thrown, thrownByMapper)) {
      return answer(thrown);
    }
    Throwable both =
        new IllegalStateException(
            "The exception mapper " + mapper.getClass().getName() + " failed", thrownByMapper);
    both.addSuppressed(thrown);
    return answer(both);
  }

  /** Makes an incident of what the application answers with a 5xx itself, and returns its id. */
  String noteServerError(Throwable thrown, int status) {
    return handle(new RequestChannel(this, thrown, "the application's own", status));
  }

  /** Makes an incident of a failure that comes too late for an answer, and returns its id. */
  String noteLateFailure(Throwable thrown) {
    Answer given = answer;
    if (given != null && client.left(thrown)) {
      return given.incident();
    }
    return handle(new RequestChannel(this, thrown, "already committed", 0));
  }

  /** Cuts the transfer short, so that the client cannot take half a body for a whole one. */
  void abort(String incident) {
    if (method.equals("HEAD")) {
      return;
    }
    IOException reason = new IOException("Transfer aborted; see incident " + incident);
    ServletSide servlet = host.servlet();
    if (servlet != null) {
      servlet.abort(reason);
    } else {
      Servers.abort(host.writer(), reason);
    }
  }

  /** Reports what went wrong while an answer was on its way, unless it is the same fault again. */
  void reportWhileAnswering(Throwable thrown, Answer given) {
    if (!Causes.haveSameOrigin(thrown, given.subject()) && !client.left(thrown)) {
      mishap.handle(
          thrown, Channel.of(Channel.Kind.REPORT, "the answer to incident " + given.incident()));
    }
  }

  /** Returns the page of debug mode's history that the request asks for, if it does. */
  Optional<Response> debugPage() {
    return mishap
        .debugPage(RequestChannel.ofDebugPage(this))
        .map(page -> Answer.of(page).toResponse());
  }

  private String handle(RequestChannel channel) {
    return mishap.handle(channel.subject(), channel).id();
  }
}
