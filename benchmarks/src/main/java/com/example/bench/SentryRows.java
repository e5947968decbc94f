package com.example.bench;

import static com.example.bench.ClassPaths.MVC;
import static com.example.bench.ClassPaths.STARTER;

import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Two ways to keep a Boot application's failures: Mishap's inbox, and Sentry's starter. */
final class SentryRows {
  private static final Pattern ID = Pattern.compile(Route.INCIDENT + "([0-9a-f-]+)");

  private SentryRows() {}

  static void run() throws Exception {
    Path folder = Files.createTempDirectory("inbox");
    String url = "jdbc:sqlite:" + folder.resolve("inbox.db");
    try (SentryMock mock = new SentryMock();
        Server inbox =
            new Server(
                ClassPaths.only(MVC, STARTER, "mishap-inbox|sqlite"),
                BootApp.class,
                "--mishap.inbox.database.url=" + url);
        Server sentry =
            new Server(
                ClassPaths.only(MVC, "sentry"), BootApp.class, "--sentry.dsn=" + mock.dsn())) {
      Route ours = inbox.route("/fail", 500, Route.INCIDENT);
      Route theirs = sentry.route("/fail", 500, "\"timestamp\"");
      Route.warm(28, ours, theirs);
      // Each round is long beside a batch, and the last batch is written before the other side
      // runs.
      new Comparison(
              "500 with the inbox on SQLite, against Sentry's starter", "/s", "at least 2.0x", 3, 9)
          .run(() -> loadAndSettle(ours), () -> loadAndSettle(theirs));
      countInbox(ours, url);
      countSentry(theirs, mock);
    } finally {
      Fixtures.delete(folder);
    }
  }

  private static double loadAndSettle(Route route) throws Exception {
    double rate = route.load(3);
    Thread.sleep(400);
    return rate;
  }

  private static void countInbox(Route route, String url) throws Exception {
    long start = System.currentTimeMillis();
    Storm storm = Storm.on(route);
    storm.printLogged("Mishap and the inbox");
    storm.print("Those failures as rows in the inbox", InboxDatabases.rowsSince(url, start), "all");
    try (InboxLoad reader = InboxLoad.start(url, Mishap.builder())) {
      long found =
          storm.answers().stream().filter(body -> leadsToRow(body, reader.inbox())).count();
      Comparison.row(
          "Sampled answers of that storm whose id the inbox finds",
          Storm.share(found, storm.answers().size()),
          "",
          "",
          "all");
    }
  }

  private static boolean leadsToRow(String answer, Inbox inbox) {
    Matcher id = ID.matcher(answer);
    return id.find() && inbox.incident(id.group(1)).isPresent();
  }

  private static void countSentry(Route route, SentryMock mock) throws Exception {
    mock.startKeeping();
    Storm storm = Storm.on(route);
    storm.printLogged("Sentry's starter");
    storm.print("Those failures as events that reach Sentry", mock.countEvents(), "");
  }
}
