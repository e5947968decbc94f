package com.example.bench;

import dev.mishap.testing.ChildJvm;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A URL for wrk to load, with the status and a piece of the body that show who answered. */
record Route(Server server, URI url, int status, String text) {
  static final String ACCEPT = "application/json";

  /** Only Mishap's answers have this. */
  static final String INCIDENT = "urn:uuid:";

  /** Returns the body of one answer, having made sure that it is the answer being measured. */
  String check() throws IOException, InterruptedException {
    HttpResponse<String> answer = server.get(url);
    if (answer.statusCode() != status || !answer.body().contains(text)) {
      throw new IllegalStateException(
          "Expected " + status + " with " + text + " but got " + answer + " " + answer.body());
    }
    return answer.body();
  }

  /**
   * Loads the routes in turns, for this long each, so that the JIT sees them all before it settles.
   * The load is light, since under a full one the JIT's threads get too little of two cores.
   */
  static void warm(int seconds, Route... routes) throws IOException, InterruptedException {
    for (int done = 0; done < (Comparison.quick() ? 1 : seconds); done += 2) {
      for (Route route : routes) {
        Comparison.emptyLog();
        route.load(2, 2);
      }
    }
  }

  /** Returns the requests a second, over one second. */
  double load() throws IOException, InterruptedException {
    return load(1);
  }

  double load(int seconds) throws IOException, InterruptedException {
    return load(seconds, 32);
  }

  private double load(int seconds, int connections) throws IOException, InterruptedException {
    check();
    String said =
        ChildJvm.run(
                new ProcessBuilder(
                    "wrk",
                    "-t1",
                    "-c" + connections,
                    "-d" + seconds + "s",
                    "-H",
                    "Accept: " + ACCEPT,
                    url.toString()))
            .out();
    double requests = figure(said, "(\\d+) requests in");
    double failed = figure(said, "Non-2xx or 3xx responses: (\\d+)");
    if (requests == 0 || failed != (status < 400 ? 0 : requests)) {
      throw new IllegalStateException("Expected only " + status + ", but wrk said: " + said);
    }
    return figure(said, "Requests/sec:\\s+(\\S+)");
  }

  /** wrk leaves out a line whose figure is 0. */
  private static double figure(String said, String pattern) {
    Matcher found = Pattern.compile(pattern).matcher(said);
    return found.find() ? Double.parseDouble(found.group(1)) : 0;
  }
}
