package dev.mishap.worker.internal.jms;

import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Connects within a time limit. A client that reconnects by itself would wait for ever. */
final class TimedConnector {
  private static final long WAIT_SECONDS = 15;

  private TimedConnector() {}

  /**
   * Returns a started connection. Another thread makes it, as not every wait can be interrupted.
   */
  static Connection open(ConnectionFactory factory) throws IOException, InterruptedException {
    CompletableFuture<Connection> opened = new CompletableFuture<>();
    Thread thread = new Thread(() -> connect(factory, opened), "mishap-connect");
    thread.setDaemon(true);
    thread.start();
    try {
      return opened.get(WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(null, e.getCause());
    } catch (TimeoutException | InterruptedException e) {
      // The connection may have come at the last moment.
      if (!opened.cancel(false) && !opened.isCompletedExceptionally()) {
        close(opened.join());
      }
      thread.interrupt();
      if (e instanceof InterruptedException interruption) {
        throw interruption;
      }
      throw new IOException("the broker did not answer for " + WAIT_SECONDS + " seconds", e);
    }
  }

  private static void connect(ConnectionFactory factory, CompletableFuture<Connection> opened) {
    try {
      Connection connection = factory.createConnection();
      boolean handedOver = false;
      try {
        connection.start();
        handedOver = opened.complete(connection);
      } finally {
        if (!handedOver) {
          close(connection);
        }
      }
    } catch (Throwable e) {
      opened.completeExceptionally(e);
    }
  }

  private static void close(Connection connection) {
    try {
      connection.close();
    } catch (JMSException e) {
      // The connection was never used, so nothing is lost.
    }
  }
}
