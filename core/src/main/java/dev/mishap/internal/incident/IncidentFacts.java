package dev.mishap.internal.incident;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.exception.HasContext;
import dev.mishap.inspect.FrameFilter;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.mask.OwnSecrets;
import dev.mishap.internal.mask.PlainValues;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.snapshot.Fingerprint;
import dev.mishap.internal.snapshot.RemoteReplies;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.snapshot.SnapshotOptions;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.Slf4j;
import dev.mishap.internal.work.Work;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is known of one failure. Each part is read on first use, guarded, and masked. */
public final class IncidentFacts implements Supplier<Masker> {
  private final FactSources sources;
  private final Port port;
  private final boolean debug;
  private final List<Throwable> replaced = new ArrayList<>(0);
  private List<FrameFilter> filters;
  private SafeChannel channel;
  private Throwable thrown;
  private Throwable exception;
  private @Nullable Masker masker;
  private @Nullable Snapshot snapshot;
  private @Nullable Fingerprint fingerprint;
  private @Nullable String name;
  private @Nullable String traceId;
  private @Nullable Boolean endsProcess;
  private @Nullable Boolean followsRedirects;
  private @Nullable Map<String, ?> rawContext;
  private @Nullable Map<String, String> rawDetails;
  private @Nullable Map<String, @Nullable Object> context;
  private @Nullable Map<String, @Nullable Object> details;
  private @Nullable Map<String, @Nullable Object> mdc;
  private @Nullable List<String> logLines;

  IncidentFacts(FactSources sources, Throwable thrown, Channel channel) {
    this.sources = sources;
    this.channel = new SafeChannel(channel);
    this.port = Port.of(this.channel.kind());
    this.debug = sources.settings().flag(Setting.DEBUG) || this.channel.debug();
    this.thrown = thrown;
    this.exception = Causes.unwrap(thrown);
    this.filters = sources.frameFilters();
  }

  public Settings settings() {
    return sources.settings();
  }

  public Channel channel() {
    return channel.given();
  }

  /** Returns the format that the port asks for, or null. */
  public @Nullable Format formatOfChannel() {
    return channel.format();
  }

  boolean debug() {
    return debug;
  }

  /** For the snapshot, which asks only once some text needs masking. */
  @Override
  public Masker get() {
    return masker();
  }

  public Port port() {
    return port;
  }

  Throwable exception() {
    return exception;
  }

  public int attempt() {
    return Math.max(1, Guarded.ask(channel.given()::attempt, 1));
  }

  public boolean lastDelivery() {
    return Guarded.ask(channel.given()::lastDelivery, false);
  }

  public boolean dryRun() {
    return channel.dryRun();
  }

  boolean endsProcess() {
    if (endsProcess == null) {
      endsProcess = Guarded.ask(channel.given()::endsProcess, false);
    }
    return endsProcess;
  }

  /** Returns the status of the application's own answer, or 0. */
  public int answeredStatus() {
    int status = channel.answeredStatus();
    return status >= 400 && status <= 599 ? status : 0;
  }

  boolean followsRedirects() {
    if (followsRedirects == null) {
      followsRedirects =
          answeredStatus() == 0 && Guarded.ask(channel.given()::followsRedirects, true);
    }
    return followsRedirects;
  }

  /** Returns how long an outage has lasted, or null if none has begun. */
  public @Nullable Duration outage() {
    return channel.outage();
  }

  public Map<String, String> letterHeaders() {
    return channel.letterHeaders();
  }

  public String path() {
    return Guarded.ask(channel.given()::path, "");
  }

  public String basePath() {
    return Guarded.ask(channel.given()::basePath, "");
  }

  public String url() {
    return Guarded.ask(channel.given()::url, "");
  }

  public @Nullable String header(String header) {
    return channel.header(header);
  }

  String name() {
    if (name == null) {
      name = Text.cut(line(channel.name()), 512);
    }
    return name;
  }

  void replace(Throwable replacement) {
    replaced.add(0, exception);
    thrown = replacement;
    exception = Causes.unwrap(replacement);
    snapshot = null;
    fingerprint = null;
    rawContext = null;
    context = null;
    details = null;
    masker = null;
  }

  public void filterFrames(FrameFilter filter) {
    filters = new ArrayList<>(filters);
    filters.add(filter);
    snapshot = null;
  }

  /** Returns the whole trace, masked, from the outermost throwable. */
  public String trace() {
    return snapshot().top().trace();
  }

  public Snapshot snapshot() {
    if (snapshot == null) {
      Settings settings = settings();
      snapshot =
          new Snapshot(
              thrown,
              replaced,
              new SnapshotOptions(
                  settings.number(Setting.LIMIT_THROWABLES),
                  settings.number(Setting.LIMIT_FRAMES),
                  textBytes(),
                  this,
                  sources.application(),
                  filters,
                  debug || settings.flag(Setting.REPORT_VARIABLES)));
    }
    return snapshot;
  }

  /** Returns the fingerprint as far as it depends on the throwable. */
  Fingerprint fingerprint() {
    if (fingerprint == null) {
      fingerprint = snapshot().fingerprint(new Place());
    }
    return fingerprint;
  }

  /** Returns the masker that also knows this failure's own secrets. */
  public Masker masker() {
    if (masker == null) {
      OwnSecrets secrets = new OwnSecrets(sources.masker());
      channel.addSecrets(secrets, sources.masker());
      secrets.addQuery(query());
      if (!rawContext().isEmpty()) {
        secrets.addContext(rawContext());
      }
      for (Throwable other : snapshot().throwables()) {
        if (other != exception && other instanceof HasContext source) {
          secrets.addContext(Guarded.ask(source::context, Map.of()));
        }
      }
      masker = secrets.masker().withMessages(snapshot().rawMessages());
    }
    return masker;
  }

  /** Masks and bounds text that may have several lines. */
  public String block(String text) {
    return masker().clean(text, textBytes());
  }

  public String line(String text) {
    return masker().cleanLine(text, textBytes());
  }

  public Map<String, @Nullable Object> masked(Map<?, ?> map) {
    return map.isEmpty() ? Map.of() : PlainValues.forOperator(map, masker(), textBytes());
  }

  Map<String, @Nullable Object> unmasked(Map<?, ?> map) {
    return PlainValues.forCaller(map, sources.masker(), textBytes(), sources.memberConverter());
  }

  public Map<String, @Nullable Object> context() {
    if (context == null) {
      context = masked(rawContext());
    }
    return context;
  }

  public Map<String, @Nullable Object> details() {
    if (details == null) {
      details = masked(rawDetails());
      // Both ids are validated, so they need no masking.
      details = with(details, "traceId", traceId);
      details = with(details, "upstreamIncident", upstreamId());
    }
    return details;
  }

  private static Map<String, @Nullable Object> with(
      Map<String, @Nullable Object> facts, String key, @Nullable String value) {
    if (value == null) {
      return facts;
    }
    Map<String, @Nullable Object> more = new LinkedHashMap<>(facts);
    more.put(key, value);
    return Collections.unmodifiableMap(more);
  }

  /** Returns the id of another service's incident behind this one, or null. */
  public @Nullable String upstreamId() {
    String id = RemoteReplies.incidentId(thrown);
    for (int i = 0; id == null && i < replaced.size(); i++) {
      id = RemoteReplies.incidentId(replaced.get(i));
    }
    return id;
  }

  public @Nullable String traceId() {
    return traceId;
  }

  public void addDetail(String key, String value) {
    rawDetails = new LinkedHashMap<>(rawDetails());
    rawDetails.putIfAbsent(key, value);
    details = null;
  }

  void setTraceId(String id) {
    traceId = id;
    details = null;
  }

  public Map<String, @Nullable Object> mdc() {
    if (mdc == null) {
      mdc = masked(Guarded.ask(Slf4j::mdc, Map.<String, String>of()));
    }
    return mdc;
  }

  public List<String> logLines() {
    if (logLines == null) {
      Work work = Work.current();
      logLines =
          work == null || work.lines().isEmpty()
              ? List.of()
              : work.lines().stream()
                  .map(line -> Text.cut(line(Guarded.ask(line, "[unreadable]")), 1024))
                  .toList();
    }
    return logLines;
  }

  /** Reads all that depends on this thread or on the port, and lets go of the port. */
  void settle() {
    masker();
    context();
    details();
    mdc();
    logLines();
    fingerprint();
    endsProcess();
    snapshot().settle();
    channel = new SafeChannel(Channel.of(port.kind(), name()));
  }

  /** Returns the raw query. */
  public String query() {
    return requireNonNullElse(rawDetails().get("query"), "");
  }

  private int textBytes() {
    return settings().number(Setting.LIMIT_MESSAGE);
  }

  private Map<String, String> rawDetails() {
    if (rawDetails == null) {
      rawDetails = channel.details();
    }
    return rawDetails;
  }

  /** A translated exception inherits the context of those that it replaced. */
  private Map<String, ?> rawContext() {
    if (rawContext == null) {
      Map<String, @Nullable Object> merged = new LinkedHashMap<>(0);
      for (int i = replaced.size(); i >= 0; i--) {
        if ((i == 0 ? exception : replaced.get(i - 1)) instanceof HasContext source) {
          try {
            merged.putAll(source.context());
          } catch (Throwable e) {
            merged.put("context", "[unreadable]");
          }
        }
      }
      rawContext = merged;
    }
    return rawContext;
  }

  private final class Place implements Supplier<String> {
    @Override
    public String get() {
      return name();
    }
  }
}
