package com.acme;

import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What every listener calls. A body's first word says how it fares, and each call is printed. */
public final class Orders {
  /** A rule discards it. */
  public static final class Junk extends RuntimeException {}

  /** A rule stops the listener. */
  public static final class Halt extends RuntimeException {}

  private final Map<String, Integer> calls = new ConcurrentHashMap<>();
  private final Path folder;

  Orders(Path folder) {
    this.folder = folder;
  }

  void ship(String listener, String body) throws ConnectException {
    int call = calls.merge(listener + " " + body, 1, Integer::sum);
    System.out.println("CALL " + listener + " " + body + " " + Thread.currentThread().getName());
    String kind = body.split("-", -1)[0];
    if (kind.equals("bad") || (kind.equals("flaky") && call < 3)) {
      throw new IllegalStateException("No stock for " + body + ", password=hunter2");
    } else if (kind.equals("junk")) {
      throw new Junk();
    } else if (kind.equals("stubborn")) {
      throw new UnsupportedOperationException();
    } else if (kind.equals("tenacious")) {
      throw new ArithmeticException();
    } else if (kind.equals("error")) {
      throw new AssertionError("Cannot happen");
    } else if (kind.equals("halt")) {
      throw new Halt();
    } else if (kind.equals("down") && !Files.exists(folder.resolve(body))) {
      throw new ConnectException("The database is down");
    }
    System.out.println("DONE " + listener + " " + body + " " + Thread.currentThread().getName());
  }
}
