package dev.mishap.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Loopback servers that write raw bytes, so that they can misbehave in any way. */
final class OtherService implements AfterEachCallback {
  /** What a server does once it has read a request's head. The connection is closed after it. */
  interface Script {
    void run(Map<String, String> headers, OutputStream out) throws Exception;
  }

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<ServerSocket> servers = new CopyOnWriteArrayList<>();
  private final List<Socket> connections = new CopyOnWriteArrayList<>();

  /** Starts a server, and returns its URL. */
  String serve(Script script) {
    try {
      ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
      servers.add(server);
      threads.execute(() -> accept(server, script));
      return "http://127.0.0.1:" + server.getLocalPort() + "/stock";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String answering(int status, String body, String... headers) {
    return answering(status, body.getBytes(UTF_8), headers);
  }

  String answering(int status, byte[] body, String... headers) {
    return serve(
        (request, out) -> {
          out.write(head(status, "Content-Length: " + body.length, headers));
          out.write(body);
        });
  }

  /** Answers as a service does whose Mishap has handled this exception. */
  String throwing(RuntimeException thrown) {
    Mishap mishap = Mishap.create();
    return serve(
        (request, out) -> {
          Outcome outcome = mishap.handle(thrown, channel(request));
          byte[] body = outcome.body().getBytes(UTF_8);
          out.write(
              head(
                  outcome.status(),
                  "Content-Length: " + body.length + "\r\nContent-Type: " + outcome.contentType(),
                  outcome.headers().entrySet().stream()
                      .map(header -> header.getKey() + ": " + header.getValue())
                      .toArray(String[]::new)));
          out.write(body);
        });
  }

  static Channel channel(Map<String, String> headers) {
    return new Channel() {
      @Override
      public Kind kind() {
        return Kind.HTTP;
      }

      @Override
      public String name() {
        return "GET /stock";
      }

      @Override
      public String header(String name) {
        return headers.get(name);
      }
    };
  }

  static byte[] head(int status, String framing, String... headers) {
    StringBuilder head = new StringBuilder("HTTP/1.1 " + status + " X\r\nConnection: close\r\n");
    List.of(headers).forEach(header -> head.append(header).append("\r\n"));
    return head.append(framing).append("\r\n\r\n").toString().getBytes(UTF_8);
  }

  static void chunk(OutputStream out, byte[] bytes) throws IOException {
    out.write((Integer.toHexString(bytes.length) + "\r\n").getBytes(UTF_8));
    out.write(bytes);
    out.write("\r\n".getBytes(UTF_8));
  }

  /** Returns when the test is over. */
  static void stall() throws InterruptedException {
    Thread.sleep(Long.MAX_VALUE);
  }

  private void accept(ServerSocket server, Script script) {
    try {
      while (true) {
        Socket socket = server.accept();
        connections.add(socket);
        threads.execute(() -> answer(socket, script));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private static void answer(Socket socket, Script script) {
    try (socket) {
      BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
        String[] parts = line.split(": ", 2);
        headers.put(parts[0], parts[parts.length - 1]);
      }
      script.run(headers, socket.getOutputStream());
    } catch (Exception clientLeft) {
      // That is how an endless or stalled reply ends.
    }
  }

  @Override
  public void afterEach(ExtensionContext test) throws IOException {
    for (ServerSocket server : servers) {
      server.close();
    }
    for (Socket connection : connections) {
      connection.close();
    }
    threads.shutdownNow();
  }
}
