package dev.mishap.worker;

import java.util.List;
import java.util.Map;

/** A real broker on a loopback port, and the few things that tests do with it. */
interface Broker extends AutoCloseable {
  /** A dead letter as the broker holds it. */
  record Stored(String body, Map<String, String> headers) {}

  void start() throws Exception;

  void stop() throws Exception;

  /** Ends it with SIGKILL. */
  default void kill() throws Exception {
    throw new UnsupportedOperationException("This broker runs inside the test's JVM");
  }

  int port();

  void send(String queue, List<String> bodies, Map<String, String> headers) throws Exception;

  /** Returns how many messages a new worker would be given. */
  long unacknowledged(String queue) throws Exception;

  List<Stored> peek(String queue) throws Exception;

  /** Makes a queue take no message, until the result is closed. */
  AutoCloseable refuse(String queue) throws Exception;

  Client client();

  default void send(String queue, String... bodies) throws Exception {
    send(queue, List.of(bodies), Map.of());
  }

  @Override
  default void close() throws Exception {
    stop();
  }
}
