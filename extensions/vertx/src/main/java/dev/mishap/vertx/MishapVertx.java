package dev.mishap.vertx;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Mishap;
import dev.mishap.port.FailureQueue;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/**
 * Answers the requests that fail in Vert.x Web, and reports exceptions in timers and verticles.
 *
 * <p>These details differ from a router without Mishap, or follow from what Vert.x does not tell:
 *
 * <ul>
 *   <li>The answer follows a moment after {@code fail}, and writing to the response in between
 *       aborts it. To see that, Mishap calls {@code addHeadersEndHandler}, which replaces a {@code
 *       headersEndHandler} that was set on the response itself.
 *   <li>After an {@code IOException}, an abort may wait 10 ms to learn whether the client has left.
 *       Vert.x cannot confirm that for {@code sendFile}, so a plain {@code IOException} after the
 *       response has ended is logged at INFO, with its trace.
 *   <li>A 415 lacks Vert.x's {@code Accept} header. A 405's {@code Allow} is worked out from the
 *       routes' paths, so it counts disabled routes and those of other virtual hosts, and misses a
 *       regular expression's route that has a name.
 *   <li>A malformed path is logged, but gets Vert.x's own plain 400.
 *   <li>If debug mode's history is moved from {@code /_mishap}, it is served only where no route or
 *       {@code errorHandler} answers.
 *   <li>A log entry has the MDC of the thread on which the request failed. For a blocking handler,
 *       that is the event loop.
 *   <li>Each request has an entry {@code dev.mishap} in {@code RoutingContext.data()}.
 * </ul>
 */
public final class MishapVertx {
  private static final String LOOKUP = "dev.mishap.lookup";
  private final FailureQueue queue;
  private final Mishap mishap;
  private final Router lookup;
  private Route last;

  private MishapVertx(Mishap mishap, Vertx vertx, Router router) {
    this.mishap = mishap;
    this.queue = new FailureQueue(mishap);
    router.uncaughtErrorHandler(context -> requestOf(context).uncaught(context, router));
    // After calling an errorHandler, a router ends the response at once, before Mishap's answer is
    // ready. A router above it calls the same errorHandler and ends nothing. On that second pass,
    // the first route skips the failure handlers, which have run already.
    lookup = Router.router(vertx);
    lookup.route().failureHandler(context -> context.put(LOOKUP, context).next());
    lookup.route().subRouter(router);
    Route first = router.route().order(Integer.MIN_VALUE).handler(call -> requestOf(call).route());
    first.failureHandler(context -> requireNonNullElse(context.remove(LOOKUP), context).next());
    mishap.pages().ifPresent(pages -> new PageRoutes(pages).addTo(router));
    last = router.route();
    stayLast(router.modifiedHandler(this::stayLast));
  }

  /**
   * Installs Mishap, before or after you add routes. Your failure handlers, {@code errorHandler}s
   * and {@code exceptionHandler} win over it. An earlier {@code uncaughtErrorHandler} is replaced.
   *
   * @param router the one that the server calls, and not a sub-router
   */
  public static void install(Mishap mishap, Vertx vertx, Router router) {
    try {
      vertx.getOrCreateContext().getLocal(RequestLocal.SLOT);
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException("Keep mishap-vertx's META-INF/services in your jar", e);
    }
    MishapVertx port = new MishapVertx(mishap, vertx, router);
    vertx.exceptionHandler(requireNonNullElse(vertx.exceptionHandler(), port::escaped));
  }

  private RoutedRequest requestOf(RoutingContext context) {
    context.data().computeIfAbsent("dev.mishap", key -> new RoutedRequest(mishap, queue, context));
    return context.get("dev.mishap");
  }

  /** Of the routes that are {@code last()}, the one that was added last runs last. */
  private void stayLast(Router router) {
    var routes = router.getRoutes();
    if (!routes.isEmpty() && routes.get(routes.size() - 1) != last) {
      last.disable();
      last = router.route().last();
      last.failureHandler(context -> requestOf(context).failed(lookup));
      last.failureHandler(context -> {}); // A stray next() after fail() ends here.
    }
  }

  private void escaped(Throwable thrown) {
    RoutedRequest.current()
        .ifPresentOrElse(request -> request.callbackThrew(thrown), () -> queue.report(thrown));
  }
}
