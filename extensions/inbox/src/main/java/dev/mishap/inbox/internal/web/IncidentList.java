package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.inbox.internal.access.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The incidents that the query's filters leave, newest first. */
record IncidentList(Inbox inbox, Call call, Models models) {
  private static final List<Map.Entry<String, BiFunction<IncidentQuery, String, IncidentQuery>>>
      FILTERS =
          List.of(
              Map.entry("application", IncidentQuery::application),
              Map.entry("user", IncidentQuery::user),
              Map.entry("code", IncidentQuery::code),
              Map.entry("traceId", IncidentQuery::traceId),
              Map.entry("upstreamIncident", IncidentQuery::upstreamIncident),
              Map.entry("text", IncidentQuery::text));

  Reply show(@Nullable Bug bug) {
    int size = call.number("size", 50, 500);
    IncidentQuery query = IncidentQuery.all().limit(size + 1);
    List<Model> filters = new ArrayList<>();
    for (var filter : FILTERS) {
      String value = call.param(filter.getKey());
      if (!value.isEmpty()) {
        query = filter.getValue().apply(query, value);
        filters.add(new Model().view("name", filter.getKey()).view("value", value));
      }
    }
    query = bug == null ? query : query.bug(bug);
    String before = call.param("before");
    if (!before.matches("(?i)|[0-9a-f-]{36}")) {
      throw new Refusal(400, "before must be an incident's id.");
    }
    query = before.isEmpty() ? query : query.olderThan(before);
    List<StoredIncident> found = inbox.incidents(query);
    String last = found.size() > size ? found.get(size - 1).id() : null;
    return Reply.of(
        "incidents",
        new Model()
            .data("incidents", found.stream().limit(size).map(models::incident).toList())
            .data("before", last)
            .view("heading", "Incidents")
            .view("bug", bug == null ? null : models.bug(bug))
            .view("filters", filters)
            .view(
                "older",
                last == null ? "" : call.home() + "incidents" + call.queryWith("before", last)));
  }
}
