package com.example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.eclipse.jetty.server.Server;

/** Takes each failure through every port, and prints what the caller and the operator got. */
final class Tour {
  private final Mishap mishap = Bootstrap.mishap().build();
  private final OperatorLog log = new OperatorLog();

  Tour() throws IOException {}

  void run() throws Exception {
    Server server = ShopWeb.start(mishap, 0);
    try (Broker broker = new Broker(null);
        ShopGrpc grpc = new ShopGrpc(mishap);
        Registration installed = mishap.install()) {
      log.newEntries();
      for (String action : List.of("order", "prices", "import", "pay")) {
        System.out.println("\n=== " + action + " ===");
        show("thread", onThread(action));
        show("command line", inChildJvm(action));
        show("HTTP", overHttp(server.getURI().resolve("/do/" + action)));
        show("gRPC", overGrpc(grpc, action));
        show("queue", onQueue(broker, action));
      }
    } finally {
      server.stop();
    }
    System.out.println("\nThe whole log is " + OperatorLog.file());
  }

  private void show(String port, String callerGot) throws IOException {
    System.out.println("\n" + port);
    callerGot.lines().forEach(line -> System.out.println("  caller   | " + line));
    log.newEntries().forEach(entry -> System.out.println("  operator | " + entry));
  }

  /** Returns the first and the last line of what the dying thread left on standard error. */
  private static String onThread(String action) throws InterruptedException {
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    PrintStream original = System.err;
    System.setErr(new PrintStream(captured, true, UTF_8));
    try {
      Thread thread =
          new Thread(
              () -> {
                try {
                  new Shop().perform(action);
                } catch (IOException e) {
                  throw new CompletionException(e);
                }
              },
              "night-job");
      thread.start();
      thread.join();
    } finally {
      System.setErr(original);
    }
    List<String> lines = captured.toString(UTF_8).lines().toList();
    return lines.size() < 4
        ? String.join("\n", lines)
        : lines.get(0)
            + "\n["
            + (lines.size() - 2)
            + " more lines]\n"
            + lines.get(lines.size() - 1);
  }

  private static String inChildJvm(String action) throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "-Dshop.log=" + OperatorLog.file(),
                Main.class.getName(),
                "cli",
                action)
            .redirectErrorStream(true)
            .start();
    return new String(child.getInputStream().readAllBytes(), UTF_8)
        + "exit code "
        + child.waitFor();
  }

  private static String overHttp(URI uri) throws IOException, InterruptedException {
    HttpResponse<String> response =
        HttpClient.newHttpClient()
            .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    return "HTTP " + response.statusCode() + " " + response.body();
  }

  private static String overGrpc(ShopGrpc grpc, String action) {
    try {
      return grpc.call(action);
    } catch (StatusRuntimeException e) {
      Metadata.Key<String> id = Metadata.Key.of("incident-id", Metadata.ASCII_STRING_MARSHALLER);
      return "gRPC " + e.getMessage() + ", incident " + requireNonNull(e.getTrailers()).get(id);
    }
  }

  private String onQueue(Broker broker, String action) throws JMSException, InterruptedException {
    broker.send(ShopWorker.QUEUE, action);
    ShopWorker.drain(mishap, broker);
    try (JMSContext context = broker.factory().createContext()) {
      Message letter =
          requireNonNull(
              context.createConsumer(context.createQueue(ShopWorker.QUEUE + "-dlt")).receive(5_000),
              "No dead letter");
      return "dead letter after attempt "
          + letter.getStringProperty("mishap_attempts")
          + ", incident "
          + letter.getStringProperty("mishap_incident");
    }
  }
}
