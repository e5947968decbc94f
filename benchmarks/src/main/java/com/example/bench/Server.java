package com.example.bench;

import dev.mishap.testing.Fixtures;
import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * An HTTP server in a JVM of its own. Two JVMs of one program differ by more than 2%, so a server
 * that can also be its own baseline does that on a second port.
 */
final class Server implements AutoCloseable {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = Fixtures.freePort();
  private final int baselinePort = Fixtures.freePort();
  private final File output = new File("target/server-" + port + ".out");
  private final Process process;

  Server(String classPath, Class<?> main, String... args) throws IOException {
    ProcessBuilder command =
        Comparison.java(classPath, main, args).redirectErrorStream(true).redirectOutput(output);
    command
        .command()
        .addAll(
            1,
            List.of(
                "-Xms512m",
                "-Xmx512m",
                "-Dserver.port=" + port,
                "-Dbaseline.port=" + baselinePort));
    process = command.start();
  }

  Route route(String path, int status, String text) {
    return new Route(this, URI.create("http://127.0.0.1:" + port + path), status, text);
  }

  Route baseline(String path, int status, String text) {
    return new Route(this, URI.create("http://127.0.0.1:" + baselinePort + path), status, text);
  }

  /** Waits for the server to start, if need be. */
  HttpResponse<String> get(URI url) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(url).header("Accept", Route.ACCEPT).build();
    while (true) {
      try {
        return client.send(request, HttpResponse.BodyHandlers.ofString());
      } catch (ConnectException starting) {
        if (process.waitFor(200, TimeUnit.MILLISECONDS)) {
          throw new IOException("The server ended; see " + output, starting);
        }
      }
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
