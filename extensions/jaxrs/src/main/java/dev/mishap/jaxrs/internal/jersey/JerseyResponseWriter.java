package dev.mishap.jaxrs.internal.jersey;

import dev.mishap.jaxrs.internal.exchange.Answer;
import dev.mishap.jaxrs.internal.exchange.EntityOutput;
import dev.mishap.jaxrs.internal.exchange.Exchange;
import dev.mishap.jaxrs.internal.exchange.ServletExchange;
import dev.mishap.jaxrs.internal.vendor.jersey.JerseyServers;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;
import org.jspecify.annotations.Nullable;

/** Stands between Jersey and the container, to see the commit and to keep a second answer out. */
final class JerseyResponseWriter implements ContainerResponseWriter {
  private final ContainerResponseWriter container;
  private final Exchange exchange;
  private final Runnable onSuspend;

  private volatile @Nullable ContainerResponse response;
  private volatile @Nullable EntityOutput body;
  private volatile @Nullable OutputStream containersStream;
  private volatile boolean givenUp;
  private volatile boolean hasIncident;
  private volatile boolean ended;

  JerseyResponseWriter(ContainerResponseWriter container, Exchange exchange, Runnable onSuspend) {
    this.container = container;
    this.exchange = exchange;
    this.onSuspend = onSuspend;
  }

  boolean hasBegun() {
    return response != null;
  }

  /** Notes that the application's own answer belongs to an incident already. */
  void hasIncident() {
    hasIncident = true;
  }

  /** Drops whatever Jersey still writes, and cuts short a body that is under way. */
  void giveUp(String incident, boolean abort) {
    EntityOutput open = body;
    givenUp = true;
    if (ended) {
      return;
    }
    if (open != null) {
      open.mute();
    }
    if (abort) {
      exchange.abort(incident);
    }
    OutputStream unfinished = containersStream;
    if (unfinished != null) {
      JerseyServers.breakOff(unfinished, exchange::cannotAbort);
    }
  }

  @Override
  public @Nullable OutputStream writeResponseStatusAndHeaders(long length, ContainerResponse next) {
    if (response != null && (givenUp || exchange.answer() != null)) {
      // Jersey closes an abandoned response too, which would send it.
      return null;
    }
    response = next;
    Answer answer = exchange.answer();
    String location = answer == null ? null : answer.outcome().headers().get(HttpHeaders.LOCATION);
    if (location != null) {
      // Jersey has made it absolute, but a rule's is sent as it is.
      next.getHeaders().putSingle(HttpHeaders.LOCATION, location);
    }
    if (givenUp) {
      next.setEntity(null);
    }
    OutputStream out = container.writeResponseStatusAndHeaders(length, next);
    ServletExchange servlet = answer != null && answer.isPage() ? exchange.host().servlet() : null;
    if (answer != null && servlet != null) {
      servlet.showPage(answer, exchange);
    }
    if (out == null || givenUp) {
      return null;
    }
    EntityOutput watched =
        new EntityOutput(out, EntityOutput.declaredLength(next), exchange.faults());
    body = watched;
    containersStream = out;
    return watched;
  }

  @Override
  public void commit() {
    ContainerResponse sent = response;
    boolean ours = exchange.answer() != null;
    if (ended && (ours || givenUp)) {
      return;
    }
    ended = true;
    if (sent != null && !sent.hasEntity() && (ours || (hasIncident && exchange.isBehindFilter()))) {
      // Without an entity Jersey would call sendError, which is a new incident to the filter.
      sent.setEntity(new byte[0]);
    }
    container.commit();
  }

  @Override
  public void failure(Throwable error) {
    if (!givenUp) {
      container.failure(error);
    }
  }

  @Override
  public boolean suspend(long timeOut, TimeUnit unit, TimeoutHandler handler) {
    boolean suspended = container.suspend(timeOut, unit, handler);
    if (suspended) {
      onSuspend.run();
    }
    return suspended;
  }

  @Override
  public void setSuspendTimeout(long timeOut, TimeUnit unit) {
    container.setSuspendTimeout(timeOut, unit);
  }

  @Override
  public boolean enableResponseBuffering() {
    return container.enableResponseBuffering();
  }
}
