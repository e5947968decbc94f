package dev.mishap.vertx;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.port.AnswerHeaders;
import dev.mishap.port.FailureQueue;
import dev.mishap.port.HttpChannel;
import dev.mishap.port.UnitOfWork;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http2.Http2Exception;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.HttpException;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request in the router. Its failure is handled off the event loop, and answered on it. */
final class RoutedRequest {
  static {
    UnitOfWork.locateBy(() -> current().map(found -> found.work).orElse(null));
  }

  private final Mishap mishap;
  private final FailureQueue queue;
  private final RoutingContext routing;
  private final HttpServerResponse response;
  private final Context context;
  private final UnitOfWork work;
  private volatile @Nullable Throwable first;
  private volatile boolean sending;

  RoutedRequest(Mishap mishap, FailureQueue queue, RoutingContext routing) {
    this.mishap = mishap;
    this.queue = queue;
    this.routing = routing;
    this.response = routing.response();
    this.context = routing.vertx().getOrCreateContext();
    this.work = UnitOfWork.of(mishap);
    context.putLocal(RequestLocal.SLOT, this);
  }

  /** Returns the request whose handler or callback this thread is running. */
  static Optional<RoutedRequest> current() {
    return Optional.ofNullable(Vertx.currentContext()).map(now -> now.getLocal(RequestLocal.SLOT));
  }

  void route() {
    if (mishap.debug() && routing.request().path().matches("/_mishap(/.*)?")) {
      handle(null, 404); // decide() looks for the path in the history first.
    } else {
      routing.next();
    }
  }

  /** Is called when no failure handler has answered. The application's errorHandlers come next. */
  void failed(Router lookup) {
    boolean over = response.ended();
    lookup.handleFailure(routing);
    int status = routing.statusCode();
    Throwable failure = routing.failure();
    if (routing.failed() && (over || !response.ended())) {
      boolean onlyStatus = failure == null || failure instanceof HttpException;
      if (onlyStatus && status < 400 && !response.headWritten()) {
        response.setStatusCode(status).end(response.getStatusMessage());
      } else if ((failure instanceof IOException || failure instanceof Http2Exception) && stuck()) {
        context.owner().setTimer(10, id -> handle(failure, response.closed() ? 200 : status));
      } else if (handle(failure, status)) {
        routing.addHeadersEndHandler(end -> refuseOtherAnswers());
      }
    }
  }

  /**
   * A write can fail just before Vert.x marks the response as closed. Returns whether to wait for
   * that: if the next write is stuck, or if there is nothing left to abort.
   */
  private boolean stuck() {
    boolean streaming = response.headWritten() && !response.closed() && routing.request().isEnded();
    return response.ended() || (streaming && !response.write("").succeeded());
  }

  /** Is called if no route matches, a path is malformed, or a failure handler throws. */
  void uncaught(RoutingContext caller, Router router) {
    if (caller == routing) { // In the lookup it is not, and failed() carries on.
      if (routing.statusCode() == 405) {
        var methods = RequestReader.allowed(router, "", routing.normalizedPath());
        response.putHeader("Allow", String.join(",", methods));
      }
      String lost = "A failure handler threw an exception, which Vert.x does not pass on";
      Throwable failure = routing.failure() == null ? null : new Exception(lost, routing.failure());
      int status = failure != null ? 500 : Math.max(400, routing.statusCode());
      boolean unmatched = first == null && (status == 404 || status == 405);
      handle(unmatched ? new NoRoute(status) : failure, status);
    }
  }

  /** The callback may be mere background work, so the request ends only if it then stalls. */
  void callbackThrew(Throwable thrown) {
    long written = response.bytesWritten();
    Consumer<Outcome> wait = got -> routing.vertx().setTimer(1_000, id -> endIfIdle(got, written));
    if (thrown instanceof Error) {
      handle(thrown, 500); // Vert.x reports a handler's Error, and then fails the request with it.
    } else {
      decide(new RequestReader(routing).channel(thrown, 500), thrown, wait);
    }
  }

  private void endIfIdle(Outcome outcome, long written) {
    if (!response.headWritten()) {
      send(outcome);
    } else if (!response.ended() && response.bytesWritten() == written) {
      abort();
    }
  }

  /** Takes a failure, for which Vert.x has this status. Returns whether an answer will follow. */
  private boolean handle(@Nullable Throwable failure, int status) {
    RequestReader reader = new RequestReader(routing);
    if (first != null && (failure == null || failure == first || reader.left(failure, status))) {
      return false;
    }
    var thrown = failure != null ? failure : new dev.mishap.exception.HttpException(status, null);
    HttpChannel channel = reader.channel(thrown, status);
    boolean answers = first == null && !response.headWritten();
    if (first == null && !answers && !response.ended()) {
      abort();
    }
    first = thrown;
    if (!answers) {
      decide(channel.committed(), thrown, outcome -> {});
    } else if (!decide(channel, thrown, this::send)) {
      response.setStatusCode(status < 400 ? 500 : status).end(response.getStatusMessage());
    }
    return answers;
  }

  /** Gets the outcome off the event loop, and passes it on there. False if too many are waiting. */
  private boolean decide(HttpChannel channel, Throwable thrown, Consumer<Outcome> next) {
    return queue.submit(
        thrown,
        () -> {
          try (var step = work.enter()) {
            var page = mishap.debugPage(channel.build());
            Outcome outcome = page.orElseGet(() -> channel.handle(mishap, thrown));
            context.runOnContext(ready -> next.accept(outcome));
          } catch (RejectedExecutionException closed) {
            // Vert.x has closed, and the connection with it.
          }
        });
  }

  private void send(Outcome outcome) {
    if (!response.ended() && !response.closed()) {
      var headers = AnswerHeaders.of(outcome, RequestReader.mapOf(response.headers()));
      headers.forEach(response.headers().clear()::add);
      Buffer body = Buffer.buffer(outcome.body());
      response.setStatusMessage(HttpResponseStatus.valueOf(outcome.status()).reasonPhrase());
      response.setStatusCode(outcome.status()).putHeader("Content-Length", "" + body.length());
      sending = true;
      response.end(routing.request().method().name().equals("HEAD") ? Buffer.buffer() : body);
    }
  }

  /** Without Mishap the response would have ended by now, so that no later write could succeed. */
  private void refuseOtherAnswers() {
    if (!sending) {
      abort();
      throw new IllegalStateException("The request has failed, so its response cannot be written");
    }
  }

  /** Resets an HTTP/2 stream with INTERNAL_ERROR, or closes an HTTP/1 connection. */
  private void abort() {
    if (response.reset(2).failed() && routing.request().version().name().startsWith("HTTP_1")) {
      routing.request().connection().close();
    }
  }
}
