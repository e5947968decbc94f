package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.exception.BusinessException;
import dev.mishap.testing.LogCapture;
import dev.mishap.worker.WorkerState.Status;
import java.net.ConnectException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A real broker for a class of tests, and a queue and workers for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BrokerFixture<B extends Broker> {
  @RegisterExtension final LogCapture log = new LogCapture();
  final List<String> seen = new CopyOnWriteArrayList<>();
  final List<Worker> workers = new ArrayList<>();
  final List<String> handled = new CopyOnWriteArrayList<>();
  volatile boolean databaseDown;
  B broker;
  String queue;
  Thread thread;

  abstract B create(Path folder) throws Exception;

  @BeforeAll
  void startBroker(@TempDir Path folder) throws Exception {
    broker = create(folder);
    broker.start();
  }

  @AfterAll
  void stopBroker() throws Exception {
    broker.close();
  }

  @BeforeEach
  void name() {
    queue = "orders_" + System.nanoTime();
    seen.clear();
    handled.clear();
    databaseDown = true;
  }

  @AfterEach
  void closeWorkers() {
    workers.forEach(Worker::close);
  }

  static Mishap.Builder quick() {
    return Mishap.builder().set("mishap.retry.backoff", "10ms");
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(40))
        .ignoreExceptions()
        .untilAsserted(assertion);
  }

  /** Rules by which {@link #needDatabase} fails with an outage. */
  static Mishap.Builder ridingOutages() {
    return quick()
        .set("mishap.retry.max-backoff", "100ms")
        .on(ConnectException.class, Rule::outage);
  }

  void needDatabase(String body) throws ConnectException {
    if (databaseDown) {
      throw new ConnectException("The database is down");
    }
    handled.add(body);
  }

  /** Takes null for the default destination. */
  Client.Setup setup(Mishap.Builder mishap, UnaryOperator<String> destination) {
    return broker.client().setup(mishap.build(), broker.port(), queue, destination);
  }

  DeadLetterQueue<?> deadLetters() {
    return setup(quick(), null).letters();
  }

  Worker start(Mishap.Builder mishap, MessageHandler<String> handler) {
    return start(setup(mishap, null).worker().build(noting(handler)));
  }

  MessageHandler<String> noting(MessageHandler<String> handler) {
    return body -> {
      seen.add(body);
      handler.handle(body);
    };
  }

  static List<String> numbered(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
  }

  static void awaitStatus(Worker worker, Status status) {
    eventually(() -> assertThat(worker.state().status()).isEqualTo(status));
  }

  /** Waits for a worker to stop by itself, and returns why it did. */
  static String stopReason(Worker worker) {
    awaitStatus(worker, Status.STOPPED);
    return worker.state().reason();
  }

  Worker start(Worker worker) {
    workers.add(worker);
    thread = new Thread(worker);
    thread.start();
    return worker;
  }

  static void rejectBad(String body) {
    if (body.startsWith("bad")) {
      throw new BusinessException(body.toUpperCase(Locale.ROOT), "Rejected");
    }
  }

  List<Broker.Stored> letters(int count) throws Exception {
    eventually(() -> assertThat(broker.peek(queue + "-dlt")).hasSize(count));
    return broker.peek(queue + "-dlt");
  }

  void assertLeftAfterClose(int count) {
    closeWorkers();
    eventually(() -> assertThat(broker.unacknowledged(queue)).isEqualTo(count));
  }
}
