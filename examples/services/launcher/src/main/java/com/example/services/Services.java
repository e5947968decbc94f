package com.example.services;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/** The inventory, and the orders service that calls it. */
record Services(Service orders, Service inventory) implements AutoCloseable {
  /** Lets the user mishap in to the inbox's pages, for one run. */
  static final String INBOX_PASSWORD = UUID.randomUUID().toString().substring(24);

  /**
   * Starts both, and waits for them.
   *
   * @param folder the one that has both services' folders
   * @param options gives a JVM's further options, for the name of its service
   */
  static Services start(
      Path folder,
      Path logs,
      StandIns standIns,
      boolean withMishap,
      Function<String, List<String>> options)
      throws IOException, InterruptedException {
    Files.createDirectories(logs);
    List<Service> started = new ArrayList<>();
    try {
      for (String name : List.of("inventory", "orders")) {
        List<String> all = new ArrayList<>(options.apply(name));
        all.add("-Dstand-ins=" + standIns.address());
        all.add("-Dmishap.inbox.database.url=" + inboxUrl(logs));
        all.add("-Dmishap.inbox.password=" + INBOX_PASSWORD);
        started.forEach(inventory -> all.add("-Dinventory.url=" + inventory.url()));
        started.add(
            new Service(folder.resolve(name), logs.resolve(name + ".log"), withMishap, all));
      }
      for (Service service : started) {
        service.awaitStart();
      }
    } catch (IOException | InterruptedException e) {
      started.forEach(Service::close);
      throw e;
    }
    return new Services(started.get(1), started.get(0));
  }

  /** Returns the URL of the inbox that the two share. */
  static String inboxUrl(Path logs) {
    return "jdbc:sqlite:" + logs.resolve("inbox.db").toAbsolutePath();
  }

  @Override
  public void close() {
    orders.close();
    inventory.close();
  }
}
