package com.example.bench;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Pages;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** How long the inbox takes to make a page, with 10,000 bugs. */
final class InboxPageRows {
  private static final int BUGS = 10_000;

  private record Request(String path, String query) implements Channel {
    @Override
    public Kind kind() {
      return Kind.HTTP;
    }

    @Override
    public String name() {
      return path;
    }

    @Override
    public Map<String, String> details() {
      return Map.of("method", "GET", "query", query);
    }
  }

  private InboxPageRows() {}

  static void run(String url) {
    Inbox inbox = Inbox.create().allow(visit -> "ada");
    Mishap mishap =
        inbox
            .addTo(Mishap.builder())
            .set("mishap.inbox.database.url", url)
            .set("mishap.exit.deadline", "1m")
            .build();
    String id = "";
    for (int i = 0; i < BUGS; i++) {
      Throwable thrown = Failures.withFrames(new IllegalStateException("Cannot load " + i), 100);
      StackTraceElement[] frames = thrown.getStackTrace();
      frames[0] = new StackTraceElement("com.example.bench.Shop", "load" + i, "Shop.java", 7);
      thrown.setStackTrace(frames);
      id = mishap.report(thrown);
      if (i % 200 == 0) {
        mishap.flush();
      }
    }
    if (inbox.count(BugQuery.all()) != BUGS) {
      throw new IllegalStateException("The failures did not make " + BUGS + " bugs");
    }
    Pages pages = mishap.pages().orElseThrow();
    row("List page, with 10,000 bugs on SQLite", pages, new Request("/_inbox/", "sort=count"));
    row("Search for words in those", pages, new Request("/_inbox/search", "q=load+9999"));
    row("Incident's page, 100 frames", pages, new Request("/_inbox/incidents/" + id, ""));
    mishap.close();
  }

  private static void row(String work, Pages pages, Request request) {
    List<Double> times = new ArrayList<>();
    for (int round = -200; round < 50; round++) {
      long start = System.nanoTime();
      Pages.Answer page = pages.answer(Pages.Visit.anonymous(request, ""));
      double millis = (System.nanoTime() - start) / 1e6;
      if (page.status() != 200 || !page.body().contains("Cannot load")) {
        throw new IllegalStateException(request + " gave " + page.status());
      }
      if (round >= 0) {
        times.add(millis);
      }
    }
    Comparison.row(work, Comparison.spread(times, " ms"), "", "", "");
  }
}
