package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.inbox.internal.access.Refusal;
import dev.mishap.inbox.internal.letters.LetterDesk;
import dev.mishap.inbox.internal.store.Application;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Takes one request to its page or its change. The API has the same routes, under /api. */
final class Routes {
  private static final List<String> CHANGES = List.of("resolve", "mute", "reopen");

  /** The bugs to undo travel in a URL, which servers and proxies keep to a few thousand bytes. */
  private static final int LONGEST_UNDO = 2_500;

  private final Inbox inbox;
  private final Application own;
  private final Call call;
  private final Models models;
  private final LettersPage letters;

  Routes(Inbox inbox, Application own, LetterDesk desk, Call call, Instant now) {
    this.inbox = inbox;
    this.own = own;
    this.call = call;
    this.models = new Models(call, now, releases());
    this.letters = new LettersPage(desk, call, models);
  }

  /** The release that this process runs is its application's current one, even before it fails. */
  private Map<String, List<String>> releases() {
    Map<String, List<String>> releases = new TreeMap<>(inbox.releases());
    releases.computeIfPresent(
        own.name(),
        (name, known) -> {
          List<String> all = new ArrayList<>(known);
          all.remove(own.release());
          all.add(0, own.release());
          return all;
        });
    return releases;
  }

  Reply answer() throws SQLException {
    String[] parts = call.route().split("/", -1);
    boolean ofOne = parts.length > 1 && !(parts[0].equals("bugs") && CHANGES.contains(parts[1]));
    String id = ofOne ? parts[1] : "";
    if (ofOne) {
      parts[1] = "*";
    }
    String route = String.join("/", parts);
    String last = parts[parts.length - 1];
    if (route.matches("bugs(/\\*)?/(resolve|mute|reopen)|bugs/\\*/letters/(replay|discard)")) {
      require("POST");
      call.body();
      return !ofOne
          ? changeAll(last)
          : CHANGES.contains(last)
              ? changeOne(id, last)
              : letters.start(bug(id), last.equals("replay"));
    }
    if (!route.matches("|bugs(/\\*(/letters)?)?|incidents(/\\*)?|search|releases|password")) {
      throw new Refusal(404, "The inbox has no such page.");
    }
    require("GET, HEAD");
    return switch (route) {
      case "bugs/*" -> new BugPage(inbox, call, models, letters).show(bug(id));
      case "bugs/*/letters" -> letters.show(bug(id));
      case "incidents" -> {
        String fingerprint = call.param("fingerprint");
        yield new IncidentList(inbox, call, models)
            .show(fingerprint.isEmpty() ? null : bug(fingerprint));
      }
      case "incidents/*" -> incident(id);
      case "search" -> new Search(inbox, call, models, missing()).show(call.param("q"));
      case "password" -> Reply.seeOther(call.home(), 200, new Model());
      case "releases" ->
          Reply.seeOther(call.home(), 200, new Model().data("releases", models.releases()));
      default -> new BugList(inbox, call, models).show();
    };
  }

  private void require(String methods) {
    if (!List.of(methods.split(", ", -1)).contains(call.method())) {
      throw new Refusal(405, "This address takes only " + methods + ".", Map.of("Allow", methods));
    }
  }

  private Reply incident(String text) {
    Optional<String> id = new PastedText(text).ids().stream().findFirst();
    StoredIncident incident =
        id.flatMap(inbox::incident)
            .orElseThrow(
                () ->
                    new Refusal(
                        404,
                        "The inbox has no such incident. "
                            + id.map(missing()::explain).orElse("An id has 32 hex digits.")));
    return new IncidentPage(inbox, call, models).show(incident);
  }

  private MissingIncident missing() {
    return new MissingIncident(inbox, models.now(), own.retention());
  }

  private Reply changeOne(String fingerprint, String change) {
    Bug bug = change(bug(fingerprint), change);
    return Reply.seeOther(models.href(bug, ""), 200, models.bug(bug));
  }

  /** Each is named as {@code fingerprint} or {@code fingerprint:application}. */
  private Reply changeAll(String change) {
    if (call.isApi() && call.fields("bugs").isEmpty()) {
      throw new Refusal(400, "The body must have \"bugs\", a list of fingerprints.");
    }
    // All are looked up first, so that a wrong one changes none.
    List<Bug> bugs =
        call.fields("bugs").stream()
            .map(key -> key.split(":", 2))
            .map(key -> key.length == 2 ? bug(key[0], key[1]) : bug(key[0]))
            .toList();
    List<Model> changed = bugs.stream().map(bug -> models.bug(change(bug, change))).toList();
    StringBuilder undo = new StringBuilder();
    bugs.forEach(
        bug ->
            undo.append("&changed=")
                .append(Call.encode(bug.fingerprint() + ":" + bug.application())));
    String list =
        call.home() + call.queryWith("done", change, "count", Integer.toString(bugs.size()));
    return Reply.seeOther(
        list + (undo.length() <= LONGEST_UNDO ? undo : ""), 200, new Model().data("bugs", changed));
  }

  private Bug change(Bug bug, String change) {
    switch (change) {
      case "resolve" -> inbox.resolve(bug, call.who());
      case "mute" -> inbox.mute(bug, call.who());
      default -> inbox.reopen(bug, call.who());
    }
    return bug(bug.fingerprint(), bug.application());
  }

  private Bug bug(String fingerprint) {
    return bug(
        fingerprint,
        call.method().equals("POST") ? call.field("application") : call.param("application"));
  }

  /** Without an application, a fingerprint that several have means this process's own. */
  private Bug bug(String fingerprint, String application) {
    BugQuery query = BugQuery.all().fingerprint(fingerprint.toLowerCase(Locale.ROOT));
    List<Bug> found = inbox.bugs(application.isEmpty() ? query : query.application(application));
    if (found.isEmpty()) {
      throw new Refusal(
          404, "The inbox has no bug " + fingerprint + ". It may have been pruned or deleted.");
    }
    List<String> names = found.stream().map(Bug::application).toList();
    if (found.size() > 1 && !names.contains(own.name())) {
      throw new Refusal(
          409, "Several applications have this bug. Give application as one of " + names + ".");
    }
    return found.get(Math.max(0, names.indexOf(own.name())));
  }
}
