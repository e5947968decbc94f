package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.StoredIncident;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Makes the models of bugs, incidents and times, for one request.
 *
 * @param releases each application's releases, the current one first
 */
record Models(Call call, Instant now, Map<String, List<String>> releases) {
  private static final DateTimeFormatter EXACT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  Model bug(Bug bug) {
    List<String> ports = bug.ports().stream().map(Models::word).toList();
    return new Model()
        .data("application", bug.application())
        .data("fingerprint", bug.fingerprint())
        .data("title", bug.title())
        .data("type", bug.type())
        .data("code", bug.code())
        .data("message", bug.message())
        .data("origin", bug.origin())
        .data("place", bug.place())
        .data("ports", ports)
        .data("status", bug.status())
        .data("serverError", bug.serverError())
        .data("state", word(bug.state()))
        .data("new", isNew(bug))
        .data("count", bug.count())
        .data("firstSeen", bug.firstSeen())
        .data("lastSeen", bug.lastSeen())
        .data("firstRelease", bug.firstRelease())
        .data("lastRelease", bug.lastRelease())
        .view("href", href(bug, ""))
        .view("name", simpleName(bug.type()))
        .view("package", packageOf(bug.type()))
        .view("shortPlace", bug.place().replaceFirst("^(?:[^.(]+\\.)*([^.(]+\\.[^.(]+\\()", "$1"))
        .view("ports", String.join(", ", ports))
        .view("status", bug.status() == 0 ? "problem" : bug.status())
        .view("serious", bug.serverError())
        .view("mark", bug.state() == Bug.State.OPEN ? "" : word(bug.state()))
        .view("count", number(bug.count()))
        .view("firstSeen", time(bug.firstSeen()))
        .view("lastSeen", time(bug.lastSeen()));
  }

  /** Without versions there is no current release, so a day stands in for it. */
  private boolean isNew(Bug bug) {
    String current = currentRelease(bug.application());
    return current.isEmpty()
        ? bug.firstSeen().isAfter(now.minus(Duration.ofDays(1)))
        : current.equals(bug.firstRelease());
  }

  String currentRelease(String application) {
    return releases.getOrDefault(application, List.of("")).get(0);
  }

  Model incident(StoredIncident incident) {
    return new Model()
        .data("id", incident.id())
        .data("time", incident.time())
        .data("application", incident.application())
        .data("release", incident.release())
        .data("fingerprint", incident.fingerprint())
        .data("port", word(incident.port()))
        .data("origin", incident.origin())
        .data("status", incident.status())
        .data("code", incident.code())
        .data("type", incident.type())
        .data("message", incident.message())
        .data("user", incident.user())
        .data("traceId", incident.traceId())
        .data("upstreamIncident", incident.upstreamIncident())
        .view("href", call.home() + "incidents/" + incident.id())
        .view("name", simpleName(incident.type()))
        .view("package", packageOf(incident.type()))
        .view("serious", incident.status() >= 500)
        .view(
            "badge",
            word(incident.port()).equals("http") ? incident.status() : word(incident.port()))
        .view("time", time(incident.time()));
  }

  /** Returns the address of a bug's page, or of what lies under it, such as "/letters". */
  String href(Bug bug, String under) {
    return call.home()
        + "bugs/"
        + bug.fingerprint()
        + under
        + "?application="
        + Call.encode(bug.application());
  }

  Model time(Instant time) {
    long minutes = Duration.between(time, now).toMinutes();
    String ago =
        minutes < 1
            ? "just now"
            : minutes < 60
                ? minutes + " min ago"
                : minutes < 48 * 60 ? minutes / 60 + " h ago" : minutes / (24 * 60) + " days ago";
    return new Model().view("iso", time).view("exact", exact(time)).view("ago", ago);
  }

  static String exact(Instant time) {
    return EXACT.format(time);
  }

  static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Returns "1 bug" or "2,000 bugs". */
  static String count(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static String simpleName(String type) {
    return type.substring(packageOf(type).length());
  }

  private static String packageOf(String type) {
    return type.substring(0, type.lastIndexOf('.') + 1);
  }
}
