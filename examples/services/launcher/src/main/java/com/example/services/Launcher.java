package com.example.services;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Starts both services, says how to call them, and runs until it is stopped. */
public final class Launcher {
  private Launcher() {}

  /** Takes the folder of the services, and then {@code --without-mishap} or nothing. */
  public static void main(String[] args) throws Exception {
    boolean withMishap = args.length == 1;
    if (!withMishap && !(args.length == 2 && args[1].equals("--without-mishap"))) {
      System.err.println("Usage: examples/run services [--without-mishap]");
      System.exit(64);
    }
    Path folder = Path.of(args[0]);
    Path logs = Files.createDirectories(folder.resolve("launcher/target/logs"));
    Runtime.getRuntime().addShutdownHook(new Thread(Launcher::stopServices));
    try (PrintStream events = new PrintStream(logs.resolve("sentry.jsonl").toFile(), UTF_8);
        StandIns standIns = new StandIns(spans -> {}, events::println)) {
      System.out.println("Starting orders and inventory...");
      Services services = Services.start(folder, logs, standIns, withMishap, name -> List.of());
      System.out.printf(
          """

          Orders is at %1$s, and inventory at %2$s. Try these in another terminal:

            token=%3$s
            call() { curl -s -H "Authorization: Bearer $token" -H 'Content-Type: application/json' "$@"; echo; }

            call %1$s/orders/1
            call %1$s/orders/1 -X DELETE
            call %1$s/orders -d '{"reference": "", "item": "tea", "quantity": 0}'
            call %1$s/orders -d '{"reference": "a", "item": "tea", "quantity": "two"}'
            call %1$s/orders -d '{"reference": "first", "item": "tea", "quantity": 1}'
            call %1$s/orders -d '{"reference": "a", "item": "mug", "quantity": 3}'
            call %1$s/orders -d '{"reference": "a", "item": "gift-card", "quantity": 1}'
            curl -s %1$s/v3/api-docs
            curl -s %1$s/actuator/prometheus | grep mishap

          Look the ids up at %1$s/_inbox/, as mishap with the password %5$s.
          The JSON logs, the inbox and the events that Sentry got are in %4$s. Stop with Ctrl-C.
          """,
          services.orders().url(),
          services.inventory().url(),
          standIns.token("ada", "shop", Duration.ofDays(1)),
          logs,
          Services.INBOX_PASSWORD);
      Thread.currentThread().join();
    }
  }

  private static void stopServices() {
    List<ProcessHandle> services = ProcessHandle.current().children().toList();
    services.forEach(ProcessHandle::destroy);
    services.forEach(service -> service.onExit().join());
  }
}
