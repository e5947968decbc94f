package dev.mishap.inbox.internal.web;

import com.fasterxml.jackson.databind.util.RawValue;
import dev.mishap.Sample;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.NearestSample;
import dev.mishap.inbox.StoredIncident;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One incident, with its sample and the incidents of the same failure in other services. */
record IncidentPage(Inbox inbox, Call call, Models models) {
  private static final int MOST_RELATED = 20;

  Reply show(StoredIncident incident) {
    NearestSample nearest = inbox.sample(incident).orElse(null);
    Sample sample = nearest == null ? null : nearest.sample();
    boolean own = nearest != null && nearest.own();
    List<Model> related = related(incident);
    Model model =
        models
            .incident(incident)
            .data(
                "bug",
                inbox
                    .bug(incident.application(), incident.fingerprint())
                    .map(models::bug)
                    .orElse(null))
            .data("related", related)
            .data("ownSample", own)
            .data("trace", sample == null || !call.isApi() ? null : sample.failure().trace())
            .data("sample", sample == null || !call.isApi() ? null : new RawValue(sample.toJson()))
            .view("heading", Models.simpleName(incident.type()))
            .view("long", incident.message().length() > 90)
            .view("anyRelated", !related.isEmpty())
            .view(
                "ofUser",
                incident.user() == null
                    ? ""
                    : call.home() + "incidents?user=" + Call.encode(incident.user()))
            .view("borrowed", sample == null || own ? "" : sample.incidentId());
    return new Reply(200, "incident", model, sample, Map.of());
  }

  /** Follows the upstream ids both ways, and then adds the rest of the trace. */
  private List<Model> related(StoredIncident incident) {
    Map<String, Model> found = new LinkedHashMap<>();
    found.put(incident.id(), new Model());
    for (String id = incident.upstreamIncident();
        id != null && !found.containsKey(id) && found.size() < MOST_RELATED; ) {
      StoredIncident cause = inbox.incident(id).orElse(null);
      if (cause == null) {
        break;
      }
      found.put(id, relation(cause, "cause", "Caused by"));
      id = cause.upstreamIncident();
    }
    List<String> causes = new ArrayList<>(List.of(incident.id()));
    for (int i = 0; i < causes.size() && found.size() < MOST_RELATED; i++) {
      for (StoredIncident effect :
          inbox.incidents(
              IncidentQuery.all().upstreamIncident(causes.get(i)).limit(MOST_RELATED))) {
        if (found.putIfAbsent(effect.id(), relation(effect, "effect", "Led to")) == null) {
          causes.add(effect.id());
        }
      }
    }
    String trace = incident.traceId();
    if (trace != null) {
      inbox
          .incidents(IncidentQuery.all().traceId(trace).limit(MOST_RELATED))
          .forEach(other -> found.putIfAbsent(other.id(), relation(other, "trace", "Same trace")));
    }
    return found.values().stream().skip(1).limit(MOST_RELATED).toList();
  }

  private Model relation(StoredIncident other, String name, String label) {
    return models.incident(other).data("relation", name).view("relation", label);
  }
}
