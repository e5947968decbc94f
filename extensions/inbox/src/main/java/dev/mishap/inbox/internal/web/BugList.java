package dev.mishap.inbox.internal.web;

import dev.mishap.Channel;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The first page: the bugs that the query's filters leave. */
record BugList(Inbox inbox, Call call, Models models) {
  Reply show() {
    // The page starts with what needs attention. A program gets all, and filters for itself.
    String state = choice("state", "unresolved", "open", "regressed", "resolved", "muted");
    String status = choice("status", "server", "client");
    int size = call.number("size", 50, 500);
    int page = call.number("page", 1, 1_000_000);
    BugQuery anyStatus = filter(inState(state));
    BugQuery query =
        switch (status) {
          case "server" -> anyStatus.serverErrors();
          case "client" -> anyStatus.clientErrors();
          default -> anyStatus;
        };
    long total = inbox.count(query);
    long pages = Math.max(1, (total + size - 1) / size);
    // Resolving all of the last page must not lead to an empty one.
    int shown = call.isApi() ? page : (int) Math.min(page, pages);
    List<Bug> bugs = inbox.bugs(sort(query).serverErrorsFirst().page((shown - 1) * size, size));
    Model model =
        new Model()
            .data("bugs", withCharts(bugs))
            .data("total", total)
            .data("page", shown)
            .data("pages", pages);
    if (!call.isApi()) {
      long hidden = status.equals("server") ? inbox.count(anyStatus.clientErrors()) : 0;
      model
          .view("heading", "Bugs")
          .view("total", Models.count(total, "bug"))
          .view("any", !bugs.isEmpty())
          .view("untouched", total == 0 && inbox.count(BugQuery.all()) == 0)
          .view("hidden", hidden == 0 ? "" : Models.count(hidden, "bug"))
          .view("showHidden", link("status", "client"))
          .view("previous", shown > 1 ? link("page", Integer.toString(shown - 1)) : "")
          .view("next", shown < pages ? link("page", Integer.toString(shown + 1)) : "")
          .view("filter", call.queryWith());
      addFilters(model, state, status);
      addLastChange(model);
    }
    return Reply.of("bugs", model);
  }

  private void addLastChange(Model model) {
    String done = call.choice("done", "", "resolve", "mute", "reopen");
    int count = call.param("count").equals("0") ? 0 : call.number("count", 0, 1_000_000);
    String verb =
        done.equals("resolve") ? "Resolved " : done.equals("mute") ? "Muted " : "Reopened ";
    List<String> undo = done.equals("reopen") ? List.of() : call.params("changed");
    model
        .view("done", done.isEmpty() ? "" : verb + Models.count(count, "bug") + ".")
        .view("undo", undo)
        .view("canUndo", !undo.isEmpty());
  }

  /** Adds "all" to the words. It is the API's default, and the page's is the first word. */
  private String choice(String name, String... words) {
    List<String> all = new ArrayList<>(List.of(words));
    all.add(call.isApi() ? 0 : all.size(), "all");
    return call.choice(name, all.toArray(String[]::new));
  }

  private static BugQuery inState(String state) {
    return switch (state) {
      case "all" -> BugQuery.all();
      case "unresolved" -> BugQuery.all().state(Bug.State.OPEN, Bug.State.REGRESSED);
      default -> BugQuery.all().state(Bug.State.valueOf(state.toUpperCase(Locale.ROOT)));
    };
  }

  private BugQuery filter(BugQuery start) {
    BugQuery query = start;
    String port = call.choice("port", ports());
    query =
        port.isEmpty() ? query : query.port(Channel.Kind.valueOf(port.toUpperCase(Locale.ROOT)));
    query = has("application") ? query.application(call.param("application")) : query;
    query = has("code") ? query.code(call.param("code")) : query;
    query = has("text") ? query.text(call.param("text")) : query;
    query = has("release") ? query.release(call.param("release")) : query;
    if (!onlyNew()) {
      return query;
    }
    if (has("release")) {
      return query.newIn(call.param("release"));
    }
    Map<String, String> current = new HashMap<>();
    models.releases().keySet().forEach(name -> current.put(name, models.currentRelease(name)));
    return query.newIn(current, models.now().minus(Duration.ofDays(1)));
  }

  private BugQuery sort(BugQuery query) {
    return switch (order()) {
      case "count" -> query.mostFrequentFirst();
      case "first" -> query.newestFirst();
      default -> query;
    };
  }

  private List<Model> withCharts(List<Bug> bugs) {
    Map<Bug, Map<Instant, Long>> counts = inbox.countsByHour(bugs, chart().start());
    return bugs.stream()
        .map(
            bug ->
                models
                    .bug(bug)
                    .data("chart", chart().add(counts.getOrDefault(bug, Map.of())).small()))
        .toList();
  }

  private Chart chart() {
    return period().equals("24h")
        ? new Chart(models.now(), Duration.ofHours(1), 24)
        : new Chart(models.now(), Duration.ofDays(1), 30);
  }

  private void addFilters(Model model, String state, String status) {
    boolean onlyNew = onlyNew();
    String application = call.param("application");
    Stream<String> releases =
        models.releases().entrySet().stream()
            .filter(entry -> application.isEmpty() || entry.getKey().equals(application))
            .flatMap(entry -> entry.getValue().stream().limit(30));
    String period = period();
    model
        .view("onlyNew", onlyNew)
        .view("toggleNew", link("new", onlyNew ? "" : "true"))
        .view("text", call.param("text"))
        .view("period", period.equals("24h") ? "Last 24 hours" : "Last 30 days")
        .view("togglePeriod", link("period", period.equals("24h") ? "30d" : ""))
        .view(
            "kept",
            Stream.of("new", "period", "size", "code")
                .filter(this::has)
                .map(name -> new Model().view("name", name).view("value", call.param(name)))
                .toList())
        .view(
            "filters",
            List.of(
                select(
                    "State",
                    "state",
                    state,
                    "unresolved=Unresolved",
                    "open=Open",
                    "regressed=Regressed",
                    "resolved=Resolved",
                    "muted=Muted",
                    "all=Any"),
                select(
                    "Status",
                    "status",
                    status,
                    "server=Server errors",
                    "client=4xx or none",
                    "all=Any"),
                selectAny("Service", "application", models.releases().keySet().stream()),
                selectAny("Port", "port", Stream.of(ports())),
                selectAny("Release", "release", releases),
                select(
                    "Sort by",
                    "sort",
                    order(),
                    "last=Last seen",
                    "count=Count",
                    "first=First seen")));
  }

  /** Each option is its value, an equals sign and its text. */
  private static Model select(String label, String name, String chosen, String... options) {
    return select(
        label,
        name,
        Stream.of(options).map(it -> it.split("=", 2)).map(it -> option(it[0], it[1], chosen)));
  }

  private Model selectAny(String label, String name, Stream<String> values) {
    String chosen = call.param(name);
    return select(
        label,
        name,
        Stream.of(Stream.of(""), values, Stream.of(chosen))
            .flatMap(each -> each)
            .distinct()
            .map(value -> option(value, value.isEmpty() ? "Any" : value, chosen)));
  }

  private static Model select(String label, String name, Stream<Model> options) {
    return new Model().view("label", label).view("name", name).view("options", options.toList());
  }

  private static Model option(String value, String text, String chosen) {
    return new Model().view("value", value).view("text", text).view("chosen", value.equals(chosen));
  }

  private static String[] ports() {
    return Stream.concat(Stream.of(""), Stream.of(Channel.Kind.values()).map(Models::word))
        .toArray(String[]::new);
  }

  private String order() {
    return call.choice("sort", "last", "count", "first");
  }

  private String period() {
    return call.choice("period", "24h", "30d");
  }

  private boolean onlyNew() {
    return call.choice("new", "false", "true").equals("true");
  }

  private boolean has(String name) {
    return !call.param(name).isEmpty();
  }

  private String link(String name, String value) {
    return call.home() + call.queryWith("page", "", name, value);
  }
}
