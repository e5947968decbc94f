package com.example.bench;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests a second from wrk, against servers in JVMs of their own. */
final class HttpRows {
  private HttpRows() {}

  static void jetty() throws Exception {
    try (Server server = new Server(JettyApp.class)) {
      for (int i = 0; i < 3; i++) {
        for (String path :
            List.of("/mishap/fail", "/constant/fail", "/line/fail", "/logging/fail")) {
          server.warm(path, 500, 3);
        }
      }
      new Comparison("Successful request, against no filter", "/s", "at least 0.98x", 8, 40)
          .run(() -> server.load("/mishap/ok", 200, 1), () -> server.load("/bare/ok", 200, 1));
      new Comparison(
              "Storm of one 500, against a silent constant body", "/s", "at least 0.80x", 5, 20)
          .run(
              () -> server.load("/mishap/fail", 500, 1),
              () -> server.load("/constant/fail", 500, 1));
      new Comparison("The same, against a filter that logs one line", "/s", "", 2, 12)
          .run(() -> server.load("/mishap/fail", 500, 1), () -> server.load("/line/fail", 500, 1));
      new Comparison(
              "The same, against a filter that logs every trace", "/s", "at least 1.2x", 3, 16)
          .run(
              () -> server.load("/mishap/fail", 500, 1),
              () -> server.load("/logging/fail", 500, 1));
      new Comparison("The same with 100 frames", "/s", "at least 2x", 5, 16)
          .run(
              () -> server.load("/mishap/deep", 500, 1),
              () -> server.load("/logging/deep", 500, 1));
    }
  }

  static void boot() throws Exception {
    try (Server with = new Server(BootApp.class);
        Server alone =
            new Server(
                BootApp.class,
                "--spring.autoconfigure.exclude=dev.mishap.spring.MishapAutoConfiguration")) {
      for (Server server : List.of(with, alone)) {
        server.warm("/missing", 404, 15);
        server.warm("/broken", 500, 8);
        server.warm("/fine", 200, 4);
      }
      alone.warm("/handled", 404, 8);
      new Comparison("404 from a controller, against Boot alone", "/s", "", 6, 7)
          .run(() -> with.load("/missing", 404, 3), () -> alone.load("/missing", 404, 3));
      new Comparison("500 from a controller, against Boot alone", "/s", "at least 1.5x", 4, 9)
          .run(() -> with.load("/broken", 500, 3), () -> alone.load("/broken", 500, 3));
      new Comparison("That 404, against a 200 from Boot alone", "/s", "at least 0.75x", 2, 9)
          .run(() -> with.load("/missing", 404, 3), () -> alone.load("/fine", 200, 3));
      new Comparison("That 404, against an `@ExceptionHandler` that logs nothing", "/s", "", 2, 9)
          .run(() -> with.load("/missing", 404, 2), () -> alone.load("/handled", 404, 2));
    }
  }

  /** Two JVMs of one program differ by more than the target allows, so each side has three. */
  static void webFlux() throws Exception {
    String reactive = "--spring.main.web-application-type=reactive";
    Deque<Server> with = new ArrayDeque<>();
    Deque<Server> alone = new ArrayDeque<>();
    try {
      for (int i = 0; i < 3; i++) {
        with.add(new Server(BootApp.class, reactive));
        alone.add(new Server(BootApp.class, reactive, "--mishap.enabled=false"));
      }
      new Comparison(
              "Successful WebFlux request, against Boot alone", "/s", "at least 0.98x", 75, 90)
          .run(() -> next(with).load("/fine", 200, 1), () -> next(alone).load("/fine", 200, 1));
    } finally {
      with.forEach(Server::close);
      alone.forEach(Server::close);
    }
  }

  private static Server next(Deque<Server> servers) {
    servers.addLast(servers.removeFirst());
    return servers.getLast();
  }

  static final class Server implements AutoCloseable {
    private final HttpClient client =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int port = Fixtures.freePort();
    private final Process process;

    Server(Class<?> main, String... args) throws IOException {
      ProcessBuilder command =
          Comparison.java(System.getProperty("java.class.path"), main, args)
              .redirectErrorStream(true)
              .redirectOutput(new File("target/server-" + port + ".out"));
      command
          .command()
          .addAll(
              1,
              List.of(
                  "-Xms512m", "-Xmx512m", "-Dserver.port=" + port, "-Dmishap.inbox.enabled=false"));
      process = command.start();
    }

    /** Under full load, the JIT's threads get too little of two cores to finish. */
    void warm(String path, int status, int seconds) throws IOException, InterruptedException {
      Comparison.emptyLog();
      load(path, status, seconds, 2);
    }

    double load(String path, int status, int seconds) throws IOException, InterruptedException {
      return load(path, status, seconds, 32);
    }

    private double load(String path, int status, int seconds, int connections)
        throws IOException, InterruptedException {
      String url = "http://127.0.0.1:" + port + path;
      check(url, status);
      ChildJvm.Result wrk =
          ChildJvm.run(
              new ProcessBuilder(
                  "wrk",
                  "-t1",
                  "-c" + connections,
                  "-d" + seconds + "s",
                  "-H",
                  "Accept: application/json",
                  url));
      Matcher rate = Pattern.compile("Requests/sec:\\s+(\\S+)").matcher(wrk.out());
      if (!rate.find()) {
        throw new IllegalStateException("wrk said: " + wrk);
      }
      return Double.parseDouble(rate.group(1));
    }

    /** Waits for the server, and makes sure that it gives the answer being measured. */
    private void check(String url, int status) throws IOException, InterruptedException {
      while (true) {
        try {
          HttpResponse<String> answer =
              client.send(
                  HttpRequest.newBuilder(URI.create(url)).build(),
                  HttpResponse.BodyHandlers.ofString());
          if (answer.statusCode() != status || answer.body().isEmpty()) {
            throw new IllegalStateException(url + " gave " + answer);
          }
          return;
        } catch (ConnectException starting) {
          if (process.waitFor(200, TimeUnit.MILLISECONDS)) {
            throw new IOException("The server ended; see target/server-" + port + ".out", starting);
          }
        }
      }
    }

    @Override
    public void close() {
      process.destroyForcibly().onExit().join();
    }
  }
}
