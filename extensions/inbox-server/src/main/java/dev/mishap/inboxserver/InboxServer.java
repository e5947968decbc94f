package dev.mishap.inboxserver;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.mishap.Mishap;
import dev.mishap.httpserver.MishapHttpFilter;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.InboxException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;

/** Serves the pages of an inbox whose application has no HTTP port, such as a worker's. */
public final class InboxServer {
  private static final String USAGE =
      """
      Usage: java -jar mishap-inbox-server.jar [--host ADDRESS] [--port N] [FILE | JDBC-URL]

      Serves the pages of a Mishap inbox. By default that is mishap-inbox.db, on 127.0.0.1:8077.
      MISHAP_INBOX_PASSWORD sets the pages' password. Without it, one is made up and printed.
      MISHAP_INBOX_DATABASE_URL, _USER and _PASSWORD name a database and how to sign in to it.""";

  private static final String PASSWORD = "mishap.inbox.password";
  private static final String URL = "mishap.inbox.database.url";

  private String host = "127.0.0.1";
  private int port = 8077;
  private String database = setting(URL);

  private InboxServer() {}

  public static void main(String[] args) {
    if (List.of(args).contains("--help")) {
      System.out.println(USAGE);
      return;
    }
    try {
      InboxServer server = new InboxServer();
      server.read(new ArrayDeque<>(List.of(args)));
      server.start();
    } catch (IllegalArgumentException e) {
      exit(64, e.getMessage() + "\n\n" + USAGE);
    } catch (IOException | InboxException e) {
      exit(69, String.valueOf(e.getMessage()));
    }
  }

  private static void exit(int code, String message) {
    System.err.println("error: " + message);
    System.exit(code);
  }

  private void read(Deque<String> args) {
    while (!args.isEmpty()) {
      String word = args.remove();
      if (!word.startsWith("--")) {
        database = word;
        continue;
      }
      String[] option = word.split("=", 2);
      String value = option.length == 2 ? option[1] : args.isEmpty() ? "" : args.remove();
      switch (option[0]) {
        case "--host" -> host = require(value, ".+", "--host needs an address");
        case "--port" ->
            port = Integer.parseInt(require(value, "\\d{1,5}", "--port needs a number"));
        default -> throw new IllegalArgumentException("There is no option " + option[0]);
      }
    }
  }

  private static String require(String value, String form, String message) {
    if (!value.matches(form)) {
      throw new IllegalArgumentException(message);
    }
    return value;
  }

  private void start() throws IOException {
    Mishap.Builder builder =
        Mishap.builder()
            .set(URL, url())
            .set("mishap.application.name", "mishap-inbox-server")
            .set("mishap.inbox.enabled", "true")
            .set("mishap.capture.logged", "false");
    String madeUp = setting(PASSWORD).isEmpty() ? madeUpPassword() : "";
    Inbox inbox = Inbox.create();
    Mishap mishap = inbox.addTo(madeUp.isEmpty() ? builder : builder.set(PASSWORD, madeUp)).build();
    // Fails now if the database cannot be used.
    if (inbox.releases().isEmpty()) {
      System.err.println("This inbox is empty. If it should not be, check the database's name.");
    }

    String path = mishap.pages().orElseThrow().path() + "/";
    // Otherwise each answer waits some 40 ms between its headers and its body.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server;
    try {
      server = HttpServer.create(new InetSocketAddress(host, port), 0);
    } catch (IOException e) {
      throw new IOException("Cannot listen on " + host + ":" + port + ": " + e.getMessage(), e);
    }
    server
        .createContext("/", exchange -> redirect(exchange, path.substring(1)))
        .getFilters()
        .add(new MishapHttpFilter(mishap));
    server.setExecutor(Executors.newFixedThreadPool(16));
    server.start();
    String shown = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    System.out.println("Open http://" + shown + ":" + server.getAddress().getPort() + path);
    System.out.println(
        "Sign in as mishap" + (madeUp.isEmpty() ? "" : ", with the password " + madeUp));
  }

  private String url() throws IOException {
    String given = database.isEmpty() ? "mishap-inbox.db" : database;
    if (given.startsWith("jdbc:mysql:")) {
      // This jar has MariaDB's driver, which also speaks to MySQL.
      return given.replaceFirst("mysql", "mariadb");
    }
    if (given.contains("://") || (given.startsWith("jdbc:") && !given.startsWith("jdbc:sqlite:"))) {
      return given;
    }
    String file = given.replaceFirst("^jdbc:sqlite:(file:)?([^?]*).*", "$2");
    if (!Files.isRegularFile(Path.of(file))) {
      // The inbox would make it, and show a mistyped name as an inbox with nothing in it.
      throw new IOException("There is no file " + Path.of(file).toAbsolutePath());
    }
    return given.startsWith("jdbc:") ? given : "jdbc:sqlite:" + given;
  }

  private static void redirect(HttpExchange exchange, String location) throws IOException {
    boolean top = exchange.getRequestURI().getPath().equals("/");
    if (top) {
      exchange.getResponseHeaders().set("Location", location);
    }
    exchange.sendResponseHeaders(top ? 303 : 404, -1);
    exchange.close();
  }

  private static String setting(String key) {
    String variable = key.toUpperCase(Locale.ROOT).replace('.', '_');
    return System.getProperty(key, System.getenv().getOrDefault(variable, "")).strip();
  }

  private static String madeUpPassword() {
    byte[] bytes = new byte[12];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
