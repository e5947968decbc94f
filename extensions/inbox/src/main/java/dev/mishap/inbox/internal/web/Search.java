package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The search box. It tries the indexed meanings of a text first, and reads all rows only last. */
record Search(Inbox inbox, Call call, Models models, MissingIncident missing) {
  private static final int SHOWN = 20;

  /**
   * Incidents that one meaning of the text has found.
   *
   * @param filter the parameter with which the list of incidents has them all, or empty
   */
  private record Match(String filter, String value, String label, List<StoredIncident> incidents) {}

  Reply show(String text) {
    if (text.isEmpty()) {
      return Reply.seeOther(call.home(), 200, result(text, null, List.of(), List.of()));
    }
    PastedText pasted = new PastedText(text);
    List<String> ids = pasted.ids();
    // Only a line's first id is its own. If that is gone, another must not pass for it.
    Optional<StoredIncident> own = ids.stream().findFirst().flatMap(inbox::incident);
    if (own.isPresent()) {
      return found(text, own.get());
    }
    String digits = pasted.digits();
    List<Match> matches = exactMatches(pasted, ids);
    List<Bug> bugs = inbox.bugs(BugQuery.all().fingerprint(digits));
    boolean isId = !ids.isEmpty() && PastedText.isMishaps(ids.get(0));
    List<StoredIncident> byEnd = List.of();
    if (matches.isEmpty()
        && bugs.isEmpty()
        && ids.isEmpty()
        && digits.length() >= 4
        && digits.length() < 32) {
      add(matches, "", "", "Ids that end so", IncidentQuery.all().idEndsWith(digits));
      byEnd = matches.isEmpty() ? byEnd : matches.get(0).incidents();
      if (digits.length() >= 8) {
        add(matches, "", "", "Ids that begin so", IncidentQuery.all().idStartsWith(digits));
      }
    }
    // Among millions of ids, one will end like an order's short number by chance.
    boolean certain = isId || !bugs.isEmpty() || (!byEnd.isEmpty() && digits.length() >= 8);
    if (!certain) {
      bugs = inbox.bugs(BugQuery.all().text(text).serverErrorsFirst().page(0, SHOWN));
      if (matches.stream().allMatch(match -> match.filter().isEmpty())) {
        add(matches, "text", text, "Incidents with these words", IncidentQuery.all().text(text));
      }
    }
    if (byEnd.size() == 1 && digits.length() >= 6 && matches.size() == 1 && bugs.isEmpty()) {
      return found(text, byEnd.get(0));
    }
    boolean explain =
        isId || (!ids.isEmpty() && matches.isEmpty() && bugs.isEmpty() && text.contains("-"));
    return Reply.of(
        "search", result(text, explain ? missing.explain(ids.get(0)) : null, bugs, matches));
  }

  private List<Match> exactMatches(PastedText pasted, List<String> ids) {
    String text = pasted.text();
    IncidentQuery all = IncidentQuery.all();
    List<Match> matches = new ArrayList<>();
    List<StoredIncident> others =
        ids.stream().skip(1).flatMap(id -> inbox.incident(id).stream()).toList();
    if (!others.isEmpty()) {
      matches.add(new Match("", "", "Other incidents that the text names", others));
    }
    ids.stream()
        .limit(1)
        .forEach(
            id ->
                add(
                    matches,
                    "upstreamIncident",
                    id,
                    "Incidents that it caused",
                    all.upstreamIncident(id)));
    pasted
        .traceIds()
        .forEach(id -> add(matches, "traceId", id, "Incidents of this trace", all.traceId(id)));
    Stream.of(text, text.toLowerCase(Locale.ROOT))
        .distinct()
        .forEach(user -> add(matches, "user", user, "Incidents of this user", all.user(user)));
    Stream.of(text, text.toUpperCase(Locale.ROOT))
        .distinct()
        .forEach(code -> add(matches, "code", code, "Incidents with this code", all.code(code)));
    return matches;
  }

  private void add(
      List<Match> matches, String filter, String value, String label, IncidentQuery query) {
    List<StoredIncident> found = inbox.incidents(query.limit(SHOWN));
    if (!found.isEmpty()) {
      matches.add(new Match(filter, value, label, found));
    }
  }

  private Reply found(String text, StoredIncident incident) {
    Model model = result(text, null, List.of(), List.of(new Match("", "", "", List.of(incident))));
    return Reply.seeOther(call.home() + "incidents/" + incident.id(), 200, model);
  }

  private Model result(String text, @Nullable String why, List<Bug> bugs, List<Match> matches) {
    return new Model()
        .data(
            "incidents",
            matches.stream()
                .flatMap(it -> it.incidents().stream())
                .distinct()
                .map(models::incident)
                .toList())
        .data("bugs", bugs.stream().map(models::bug).toList())
        .data("missing", why)
        .view("heading", "Search")
        .view("q", text)
        .view("anyBugs", !bugs.isEmpty())
        .view("nothing", why == null && bugs.isEmpty() && matches.isEmpty())
        .view("matches", matches.stream().map(this::match).toList());
  }

  private Model match(Match match) {
    boolean more = match.incidents().size() == SHOWN && !match.filter().isEmpty();
    return new Model()
        .view("label", match.label())
        .view("incidents", match.incidents().stream().map(models::incident).toList())
        .view(
            "more",
            more
                ? call.home() + "incidents?" + match.filter() + "=" + Call.encode(match.value())
                : "");
  }
}
