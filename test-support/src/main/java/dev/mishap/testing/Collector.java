package dev.mishap.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;

/** A loopback endpoint that accepts whatever an SDK posts, and keeps it as text. */
public final class Collector implements AutoCloseable {
  private final List<String> bodies = new CopyOnWriteArrayList<>();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  public Collector() throws IOException {
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            boolean zipped =
                "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
            bodies.add(
                new String(
                    (zipped
                            ? new GZIPInputStream(exchange.getRequestBody())
                            : exchange.getRequestBody())
                        .readAllBytes(),
                    UTF_8));
            exchange.sendResponseHeaders(200, -1);
          }
        });
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public List<String> bodies() {
    return List.copyOf(bodies);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
