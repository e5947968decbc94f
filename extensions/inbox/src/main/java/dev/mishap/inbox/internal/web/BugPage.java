package dev.mishap.inbox.internal.web;

import dev.mishap.Channel;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.ReleaseCount;
import dev.mishap.inbox.StoredIncident;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One bug: its chart, releases, routes, latest incidents, history and dead letters. */
record BugPage(Inbox inbox, Call call, Models models, LettersPage letters) {
  /** The routes are counted among this many of the latest incidents, however many there are. */
  private static final int INCIDENTS_FOR_ROUTES = 1000;

  private static final int SHOWN = 10;

  Reply show(Bug bug) {
    Map<Instant, Long> hours = inbox.countsByHour(bug);
    List<ReleaseCount> releases = inbox.countsByRelease(bug);
    Instant first = hours.keySet().stream().findFirst().orElse(models.now());
    IncidentQuery own = IncidentQuery.all().bug(bug);
    List<StoredIncident> latest = inbox.incidents(own.limit(INCIDENTS_FOR_ROUTES));
    List<StoredIncident> sampled = inbox.incidents(own.sampled());
    List<StoredIncident> listed = latest.isEmpty() ? sampled : latest;
    Model model =
        models
            .bug(bug)
            .data("chart", Chart.since(first, models.now()).add(hours).large(releases))
            .data("releases", reversed(releases).stream().map(this::release).toList())
            .data("routes", routes(latest))
            .data("incidents", listed.stream().limit(SHOWN).map(models::incident).toList())
            .data("samples", sampled.stream().map(StoredIncident::id).toList())
            .data("history", reversed(inbox.history(bug)).stream().map(this::event).toList())
            .data("letters", bug.ports().contains(Channel.Kind.QUEUE) ? letters.summary(bug) : null)
            .view("heading", bug.title())
            .view(
                "lettersElsewhere",
                bug.ports().contains(Channel.Kind.QUEUE) && !letters.desk().covers(bug))
            .view("overHttp", bug.ports().contains(Channel.Kind.HTTP))
            .view("long", bug.message().length() > 90)
            .view("versioned", releases.stream().anyMatch(it -> !it.release().isEmpty()))
            .view("routesAmong", Models.count(latest.size(), "incident"))
            .view(
                "latestSample",
                sampled.isEmpty() ? "" : call.home() + "incidents/" + sampled.get(0).id())
            .view(
                "allIncidents",
                call.home()
                    + "incidents?fingerprint="
                    + bug.fingerprint()
                    + "&application="
                    + Call.encode(bug.application()))
            .view("actions", actions(bug));
    return Reply.of("bug", model);
  }

  private List<Model> actions(Bug bug) {
    List<Model> actions = new ArrayList<>();
    if (bug.state() != Bug.State.RESOLVED) {
      actions.add(action(bug, "resolve", "Resolve"));
    }
    if (bug.state() != Bug.State.MUTED) {
      actions.add(action(bug, "mute", "Mute"));
    }
    if (bug.state() == Bug.State.RESOLVED || bug.state() == Bug.State.MUTED) {
      actions.add(action(bug, "reopen", "Reopen"));
    }
    return actions;
  }

  private Model action(Bug bug, String name, String label) {
    return new Model().view("href", models.href(bug, "/" + name)).view("label", label);
  }

  private Model release(ReleaseCount release) {
    return new Model()
        .data("release", release.release())
        .data("count", release.count())
        .data("firstSeen", release.firstSeen())
        .data("lastSeen", release.lastSeen())
        .view("count", Models.number(release.count()))
        .view("lastSeen", models.time(release.lastSeen()));
  }

  private static List<Model> routes(List<StoredIncident> incidents) {
    Map<String, Long> counts = new TreeMap<>();
    incidents.forEach(incident -> counts.merge(withoutIds(incident.origin()), 1L, Long::sum));
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(SHOWN)
        .map(
            route ->
                new Model()
                    .data("route", route.getKey())
                    .data("count", route.getValue())
                    .view("count", Models.number(route.getValue())))
        .toList();
  }

  /** Makes one route of {@code /orders/7} and {@code /orders/8}, but leaves {@code /v2} alone. */
  private static String withoutIds(String origin) {
    return origin.replaceAll("(?<=/)(?!v\\d{1,2}(/|$))(?=[^/]*\\d)[^/]+", "{id}");
  }

  private Model event(BugEvent event) {
    String release =
        event.release() == null || event.release().isEmpty() ? "" : " in " + event.release();
    String words =
        switch (event.kind()) {
          case NEW -> "Appeared" + release;
          case REGRESSED -> "Regressed" + release;
          case RESOLVED -> "Resolved";
          case MUTED -> "Muted";
          case REOPENED -> "Reopened";
          case LETTERS_REPLAYED -> "Dead letters replayed";
          case LETTERS_DISCARDED -> "Dead letters discarded";
        };
    return new Model()
        .data("kind", Models.word(event.kind()))
        .data("time", event.time())
        .data("release", event.release())
        .data("incident", event.incidentId())
        .data("by", event.by())
        .view("words", words)
        .view("time", models.time(event.time()));
  }

  private static <T> List<T> reversed(List<T> list) {
    List<T> copy = new ArrayList<>(list);
    Collections.reverse(copy);
    return copy;
  }
}
