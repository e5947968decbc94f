package dev.mishap.vertx;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.concurrent.Tasks;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/** Answers the requests that fail in Vert.x Web, and reports exceptions in timers and verticles. */
public final class MishapVertx {
  private static final String LOOKUP = "dev.mishap.lookup";
  private static final int MOST_WAITING = 10_000;

  private final ConcurrentHashMap<Class<?>, Long> skipped = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(4, 4, 1, SECONDS, new LinkedBlockingQueue<>());
  private final Mishap mishap;
  private final Router lookup;
  private Route last;

  private MishapVertx(Mishap mishap, Vertx vertx, Router router) {
    this.mishap = requireNonNull(mishap, "mishap");
    threads.allowCoreThreadTimeOut(true);
    router.uncaughtErrorHandler(context -> requestOf(context).uncaught(context, router));
    // After calling an errorHandler, a router ends the response at once, before Mishap's answer is
    // ready. A router above it calls the same errorHandler and ends nothing. On that second pass,
    // the first route skips the failure handlers, which have run already.
    lookup = Router.router(vertx);
    lookup.route().failureHandler(context -> context.put(LOOKUP, context).next());
    lookup.route().subRouter(router);
    Route first = router.route().order(Integer.MIN_VALUE);
    first.handler(context -> requestOf(context).route());
    first.failureHandler(context -> requireNonNullElse(context.remove(LOOKUP), context).next());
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

  /**
   * Runs a task with the caller's MDC, and not on Vert.x's worker pool, which may be full or
   * closed. If too many are waiting, it only counts the failure, and returns false.
   */
  boolean offLoop(Throwable thrown, Runnable task) {
    boolean room = threads.getQueue().size() < MOST_WAITING;
    if (room) {
      threads.execute(Tasks.of(mishap).runnable(task));
    } else if (skipped.merge(thrown.getClass(), 1L, Long::sum) == 1) {
      String text = " failures of the cause's class came too fast to be handled one by one";
      threads.execute(
          () -> mishap.report(new Exception(skipped.remove(thrown.getClass()) + text, thrown)));
    }
    return room;
  }

  private RoutedRequest requestOf(RoutingContext context) {
    context.data().computeIfAbsent("dev.mishap", key -> new RoutedRequest(mishap, this, context));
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
    Channel task = Channel.of(Channel.Kind.TASK, "a task on " + Thread.currentThread().getName());
    Runnable report = () -> offLoop(thrown, () -> exitIfAsked(mishap.handle(thrown, task)));
    RoutedRequest.current().ifPresentOrElse(request -> request.callbackThrew(thrown), report);
  }

  private void exitIfAsked(Outcome outcome) {
    if (outcome.quit()) {
      mishap.beginExit(outcome.exitCode());
    }
  }
}
