package dev.mishap.vertx;

import static io.vertx.core.http.HttpMethod.GET;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.testing.ChildJvm;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Failures outside requests, and what happens on which thread. */
class EventLoopTest extends VertxFixture {
  private final CompletableFuture<Void> gate = new CompletableFuture<>();
  private final AtomicInteger held = new AtomicInteger();

  @AfterEach
  void openGate() {
    gate.complete(null);
  }

  private void blockReports() {
    builder.push(
        Stage.REPORT,
        incident -> {
          held.incrementAndGet();
          gate.join();
          return Flow.CONTINUE;
        });
  }

  @Test
  void periodicTimerIsReportedEachTimeAndGoesOn() {
    install();
    RuntimeException thrown = new IllegalStateException("tick");
    AtomicInteger runs = new AtomicInteger();
    vertx.setPeriodic(
        1,
        id -> {
          if (runs.incrementAndGet() == 3) {
            vertx.cancelTimer(id);
          }
          throw thrown;
        });
    assertThat(entries(3))
        .hasSize(3)
        .allMatch(entry -> entry.getFormattedMessage().contains("a task on vert.x-eventloop"));
  }

  @Test
  void eventBusConsumerIsReportedIfItsWorkRunsOnTheContext() {
    install();
    vertx
        .eventBus()
        .consumer(
            "orders",
            message -> vertx.runOnContext(later -> raise(new IllegalStateException("consumer"))));
    vertx.eventBus().send("orders", 7);
    assertThat(entry()).contains("consumer");
  }

  /** When this fails, Vert.x has changed, and the limit can go from the manual. */
  @Test
  void vertxHidesTheExceptionThatAConsumerItselfThrows() {
    List<Throwable> seen = new CopyOnWriteArrayList<>();
    vertx.exceptionHandler(seen::add);
    vertx
        .eventBus()
        .consumer(
            "orders",
            message -> {
              vertx.runOnContext(later -> gate.complete(null));
              throw new IllegalStateException();
            });
    vertx.eventBus().send("orders", 7);
    gate.join();
    assertThat(seen).isEmpty();
  }

  @Test
  void verticlesCallbackIsReported() {
    install();
    vertx.deployVerticle(
        context -> {
          context.runOnContext(later -> raise(new IllegalStateException("verticle")));
          return Future.succeededFuture();
        });
    assertThat(entry()).contains("verticle");
  }

  @Test
  void failedStartIsReportedIfItIsPassedOn() {
    vertx
        .deployVerticle(context -> Future.failedFuture(new IllegalStateException("start")))
        .onFailure(builder.build()::report);
    assertThat(entry()).contains("start");
  }

  @Test
  void blockedReportHoldsUpNoOtherRequest() {
    blockReports();
    router.get("/fine").handler(context -> context.end("fine"));
    start();
    Future<Answer> failing = send(GET, "/nowhere", "");
    vertx.setTimer(1, id -> raise(new IllegalStateException()));
    await().atMost(60, SECONDS).until(() -> held.get() == 2);
    assertThat(get("/fine").body()).isEqualTo("fine");
    openGate();
    assertThat(failing.await().status()).isEqualTo(404);
    assertThat(entries(2)).hasSize(2);
  }

  @Test
  void noStageRunsOnAThreadOfVertx() {
    Set<Boolean> onVertx = ConcurrentHashMap.newKeySet();
    for (Stage stage : Stage.values()) {
      builder.push(
          stage,
          incident -> {
            onVertx.add(Context.isOnVertxThread());
            return Flow.CONTINUE;
          });
    }
    builder.debug(true);
    router.get("/bug").handler(context -> raise(new IllegalStateException()));
    start();
    assertThat(get("/bug", "Accept", "text/html").body()).contains("EventLoopTest");
    assertThat(onVertx).containsExactly(false);
  }

  @Test
  void answersWhileTheWorkerPoolIsFull() {
    start();
    vertx.executeBlocking(gate::join);
    assertThat(get("/nowhere").headers().get("Incident-Id")).isNotNull();
  }

  @Test
  void waitingFailuresAreLoggedAfterVertxHasClosed() {
    blockReports();
    start();
    send(GET, "/nowhere", "");
    await().atMost(60, SECONDS).until(() -> held.get() == 1);
    vertx
        .deployVerticle(
            context -> {
              for (int i = 0; i < 10; i++) {
                context.runOnContext(later -> raise(new IllegalStateException()));
              }
              return Future.succeededFuture();
            })
        .await();
    vertx.close().await();
    openGate();
    assertThat(entries(11)).hasSize(11);
  }

  @Test
  void stormBeyondTheQueueIsCountedAndStillAnswered() {
    blockReports();
    builder.on(OrderMissing.class, rule -> rule.trace(false));
    router.get("/bug").handler(context -> raise(new ArithmeticException("in the storm")));
    start();
    for (int i = 0; i < 4; i++) {
      vertx.runOnContext(later -> raise(new OrderMissing()));
    }
    await().atMost(60, SECONDS).until(() -> held.get() == 4);
    for (int i = 0; i < 10_500; i++) {
      vertx.runOnContext(later -> raise(new OrderMissing()));
    }
    assertThat(get("/bug").status()).isEqualTo(500);
    openGate();
    assertThat(entries(10_006)).hasSize(10_006);
    assertThat(log.messages())
        .filteredOn(message -> message.contains("too fast"))
        .satisfiesExactlyInAnyOrder(
            message -> assertThat(message).contains(" 500 failures"),
            message -> assertThat(message).contains(" 1 failures"));
    assertThat(log.text()).contains("in the storm");
  }

  @Test
  void interleavedRequestsKeepTheirOwnLinesAndMdc() {
    Promise<RoutingContext> first = Promise.promise();
    router
        .get("/:name")
        .handler(
            context -> {
              LoggerFactory.getLogger("shop").debug("line of {}", context.pathParam("name"));
              if (!first.tryComplete(context)) {
                try (MDC.MDCCloseable tenant = MDC.putCloseable("tenant", "acme")) {
                  context.fail(new IllegalStateException());
                }
              }
            });
    start();
    Future<Answer> slow = send(GET, "/a", "");
    RoutingContext waiting = first.future().await();
    get("/b");
    waiting.fail(new ArithmeticException());
    slow.await();
    ILoggingEvent b = entries(2).get(0);
    ILoggingEvent a = entries(2).get(1);
    assertThat(b.getFormattedMessage()).contains("line of b").doesNotContain("line of a");
    assertThat(a.getFormattedMessage()).contains("line of a").doesNotContain("line of b");
    assertThat(b.getMDCPropertyMap()).containsEntry("tenant", "acme");
    assertThat(a.getMDCPropertyMap()).isEmpty();
  }

  @Test
  void linesOfCallbacksAndBlockingHandlersGoToTheirOwnRequest() {
    var shop = LoggerFactory.getLogger("shop");
    CompletableFuture<Promise<Void>> turn = new CompletableFuture<>();
    router
        .get("/a")
        .blockingHandler(
            context -> {
              shop.debug("blocking line of a");
              context.next();
            });
    router
        .get("/a")
        .handler(
            context -> {
              Promise<Void> promise = ((ContextInternal) vertx.getOrCreateContext()).promise();
              promise
                  .future()
                  .onSuccess(
                      ready -> {
                        shop.debug("late line of a");
                        context.fail(new ArithmeticException());
                      });
              turn.complete(promise);
            });
    router
        .get("/b")
        .handler(
            context -> {
              turn.join().complete();
              throw new IllegalStateException();
            });
    start();
    Future<Answer> slow = send(GET, "/a", "");
    turn.join();
    get("/b");
    slow.await();
    assertThat(log.messages())
        .satisfiesExactlyInAnyOrder(
            a -> assertThat(a).contains("GET /a", "blocking line of a", "late line of a"),
            b -> assertThat(b).contains("GET /b").doesNotContain("line of a"));
  }

  @Test
  void handlerThatQuitsForATimerEndsTheProcess() throws Exception {
    assertThat(new ChildJvm(Quitting.class.getName()).run().exitCode()).isEqualTo(66);
  }

  static final class Quitting {
    public static void main(String[] args) {
      Vertx vertx = Vertx.vertx();
      Mishap mishap =
          Mishap.builder()
              .on(OrderMissing.class, rule -> rule.exitCode(66))
              .push(Stage.REPORT, incident -> Flow.QUIT)
              .build();
      MishapVertx.install(mishap, vertx, Router.router(vertx));
      vertx.setTimer(1, id -> raise(new OrderMissing()));
    }
  }
}
