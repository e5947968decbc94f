package dev.mishap.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.IncidentStore;
import dev.mishap.Pages;
import dev.mishap.Reporter;
import dev.mishap.Stage;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.check.SlipWarnings;
import dev.mishap.internal.classify.Classifier;
import dev.mishap.internal.classify.Defaults;
import dev.mishap.internal.classify.Messages;
import dev.mishap.internal.classify.OwnClaims;
import dev.mishap.internal.debug.Debugger;
import dev.mishap.internal.debug.Hints;
import dev.mishap.internal.incident.ChosenFormat;
import dev.mishap.internal.incident.FactSources;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentServices;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.NamedHandler;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.preset.Presets;
import dev.mishap.internal.render.AddedFormatRenderer;
import dev.mishap.internal.render.Negotiation;
import dev.mishap.internal.render.OutcomeData;
import dev.mishap.internal.render.Outcomes;
import dev.mishap.internal.render.PageRenderer;
import dev.mishap.internal.render.Renderer;
import dev.mishap.internal.report.LogHandler;
import dev.mishap.internal.report.LoggedChannel;
import dev.mishap.internal.report.ReporterQueue;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.ApplicationCode;
import dev.mishap.internal.text.FileWarning;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Takes an incident through the three stages. Created by the first failure. */
public final class Pipeline implements IncidentServices, ReporterQueue.Owner {
  private static final long AFTERMATH = TimeUnit.SECONDS.toNanos(5);

  /** Set while a thread runs handlers, so that a failure raised there does not run them again. */
  private final ThreadLocal<@Nullable Boolean> inside = new ThreadLocal<>();

  private final Configuration configuration;
  private final Fronts fronts;
  private final FactSources sources;
  private final PageRenderer pages;
  private final Negotiation negotiation;
  private final LogHandler log;
  private final SlipWarnings slips;
  private final List<ReporterQueue> reporters = new ArrayList<>();
  private final @Nullable StoreLink store;
  private @Nullable Messages messages;
  private final AlreadyReported alreadyReported = new AlreadyReported();
  private final Map<Stage, List<Step>> stacks = new EnumMap<>(Stage.class);
  private @Nullable Debugger debugger;
  private volatile long lastError = System.nanoTime() - AFTERMATH;

  public Pipeline(Configuration configuration, Fronts fronts) {
    this.fronts = fronts;
    this.configuration = configuration;
    Settings settings = configuration.settings();
    sources =
        new FactSources(
            settings,
            configuration.clock(),
            new Masker(
                settings.list(Setting.MASK_KEYS),
                settings.list(Setting.MASK_EXCEPT),
                settings.patterns(Setting.MASK_PATTERN)),
            new ApplicationCode(
                settings.list(Setting.APPLICATION_PACKAGES),
                configuration.loader(),
                configuration.builtAt()),
            configuration.frameFilters(),
            configuration.memberConverter());
    pages = new PageRenderer(settings, configuration.loader());
    negotiation = new Negotiation(configuration.formats(), settings);
    log = new LogHandler(settings, configuration.clock());
    slips =
        new SlipWarnings(
            settings,
            configuration.rules(),
            configuration.loader(),
            configuration.store() != null,
            log);
    for (Reporter reporter : configuration.reporters()) {
      reporters.add(new ReporterQueue(reporter, this, log, settings));
    }
    stack(Stage.CLASSIFY, new Classifier(configuration.rules(), fronts));
    stack(Stage.REPORT, log);
    stack(Stage.RENDER, new Renderer(pages, new Debugging()));
    Function<IncidentStore.Host, IncidentStore> open = configuration.store();
    store =
        open == null
            ? null
            : new StoreLink(
                open.apply(new StoreHost(this, sources, log, configuration.loader())),
                settings.duration(Setting.EXIT_DEADLINE));
  }

  private void stack(Stage stage, Step builtIn) {
    List<Step> stack = new ArrayList<>();
    for (Handler pushed : configuration.handlers().getOrDefault(stage, List.of())) {
      stack.add(NamedHandler.of(pushed));
    }
    if (stage == Stage.REPORT) {
      stack.addAll(reporters);
      if (configuration.store() != null) {
        stack.add(new MarkForStore());
      }
    }
    boolean withBuiltIn = !configuration.withoutBuiltIn().contains(stage);
    if (stage == Stage.RENDER && !configuration.formats().isEmpty()) {
      stack.add(new AddedFormatRenderer(pages, withBuiltIn));
    }
    if (withBuiltIn) {
      stack.add(builtIn);
    }
    if (withBuiltIn && stage == Stage.CLASSIFY) {
      for (Handler handler : configuration.afterRules()) {
        stack.add(NamedHandler.of(handler));
      }
      stack.add(new OwnClaims(fronts));
      List<String> presets = configuration.settings().list(Setting.PRESETS);
      if (!presets.isEmpty()) {
        stack.add(new Presets(presets, (Classifier) builtIn));
      }
    }
    stacks.put(stage, stack);
  }

  public OutcomeData handle(Throwable thrown, Channel channel) {
    if (inside.get() != null) {
      return Outcomes.of(reportOwn(thrown, channel));
    }
    inside.set(true);
    try {
      IncidentState incident = new IncidentState(this, sources, thrown, channel);
      try {
        process(incident);
      } catch (Throwable e) {
        LogHandler.lastResort(incident, e);
      }
      incident.enter(null);
      OutcomeData outcome = Outcomes.of(incident);
      if (store != null) {
        offerTo(store, incident);
      }
      handOver(incident);
      return outcome;
    } finally {
      inside.set(null);
    }
  }

  /** Answers a request for one of debug mode's own pages, or returns empty for any other path. */
  public Optional<OutcomeData> debugPage(Channel request) {
    return debugger().serve(request);
  }

  /** Returns the store's pages, or null. */
  public @Nullable Pages storePages() {
    return store == null ? null : store.pages();
  }

  /** Whether a throwable that is being logged is neither an incident's, nor raised by one. */
  public boolean isNew(Throwable logged) {
    return inside.get() == null && !alreadyReported.knows(logged);
  }

  /** Whether a handler or a reporter may still be at work on an error. */
  public boolean busy() {
    return System.nanoTime() - lastError < AFTERMATH
        || reporters.stream().anyMatch(ReporterQueue::busy);
  }

  public Throwable mask(Throwable thrown) {
    return new IncidentState(this, sources, thrown, Channel.of(Channel.Kind.REPORT, ""))
        .front()
        .loggable();
  }

  /** Says something about Mishap itself in the log. */
  public void warn(String message) {
    log.warn(message);
  }

  /** Warns that debug mode is on. Its developer is also told of any slip at once. */
  public void startDebugging() {
    log.warn(
        "Mishap's debug mode is on: every caller sees source code and request data. Keep it off in production.");
    slips.check(true);
  }

  private void offerTo(StoreLink link, IncidentState incident) {
    try {
      link.offer(incident, () -> debugger().sample(incident));
    } catch (Throwable e) {
      LogHandler.lastResort(incident, e);
    }
  }

  private static void handOver(IncidentState incident) {
    try {
      incident.handOver();
    } catch (Throwable e) {
      LogHandler.lastResort(incident, e);
    }
  }

  @Override
  public void sealThread() {
    inside.set(true);
  }

  private void process(IncidentState incident) {
    Throwable original = incident.exception();
    int answered = incident.facts().answeredStatus();
    if (answered != 0) {
      incident.decisions().offer(Field.STATUS, answered, "the application's answer");
    }
    run(Stage.CLASSIFY, incident);
    Defaults.apply(incident, configuration.settings());
    if (incident.decisions().flag(Field.LOG) && !incident.facts().dryRun()) {
      report(original, incident);
    }
    if (incident.portHas(Port.Trait.ANSWERED)) {
      if (incident.portHas(Port.Trait.TRANSLATED)
          && (incident.code() != null || incident.toldByStatus())) {
        messages().translate(incident);
      }
      run(Stage.RENDER, incident);
    }
    if (configuration.debug() && !incident.facts().dryRun()) {
      debugger().remember(incident);
    }
    try {
      incident.facts().channel().handled(incident.front());
    } catch (Throwable e) {
      incident.fault("Channel.handled", e);
    }
    slips.after(incident);
  }

  private void report(Throwable original, IncidentState incident) {
    // For what the application logged, isNew has asked already.
    AlreadyReported.Entry earlier =
        incident.facts().channel() instanceof LoggedChannel
            ? null
            : alreadyReported.find(original, incident);
    if (earlier != null) {
      incident.continueAs(earlier.id());
      incident.response().setShown(earlier.shown());
      if (earlier.byApplication() && !configuration.withoutBuiltIn().contains(Stage.REPORT)) {
        log.log(incident, !earlier.refersTo(original));
      }
      if (earlier.isFirstAnsweredBy(incident)) {
        incident.setStorage(IncidentState.Storage.AMEND);
      }
      incident.decisions().note("log", "not again", "an earlier report of the same throwable");
      return;
    }
    if (incident.level() == Level.ERROR) {
      lastError = System.nanoTime();
    }
    AlreadyReported.Entry entry = alreadyReported.add(original, incident);
    run(Stage.REPORT, incident);
    entry.setShown(incident.response().shown());
  }

  private void run(Stage stage, IncidentState incident) {
    incident.enter(stage);
    for (Step step : requireNonNull(stacks.get(stage))) {
      incident.setRunning(step);
      Flow flow = Flow.CONTINUE;
      try {
        flow = requireNonNull(step.run(incident), "A handler must return a Flow");
      } catch (Throwable e) {
        incident.fault(stage + " handler (" + step.name() + ")", e);
        if (e instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
      }
      if (flow == Flow.QUIT) {
        incident.response().askToQuit();
      }
      if (flow != Flow.CONTINUE) {
        break;
      }
    }
    incident.setRunning(null);
  }

  /**
   * Waits for the log, the reporters and the store, until a value of System.nanoTime.
   *
   * @param last whether the application is stopping, so that the store must not try again later
   */
  public void flush(long deadline, boolean last) {
    // The log first, so that a dead tracker cannot use up its time, and again for what they log.
    for (ReporterQueue queue : reporters) {
      queue.hurry();
    }
    log.flush(deadline);
    if (!reporters.isEmpty() || store != null) {
      long most = deadline - (deadline - System.nanoTime()) / 10;
      if (store != null) {
        flush(store, most, last);
      }
      reporters.forEach(queue -> queue.flush(most));
      log.flush(deadline);
    }
  }

  private void flush(StoreLink link, long deadline, boolean last) {
    try {
      if (last) {
        link.close(deadline);
      } else {
        link.flush(deadline);
      }
    } catch (Throwable e) {
      reportOwn(e, "the store's flush");
    }
  }

  /** Whether half of the exit's deadline has gone on waiting for the log. */
  public boolean logBlocked() {
    return log.blocked();
  }

  /** Notes that the flush before an exit is over, and the time that is left is the hooks'. */
  public void flushedForExit() {
    for (int i = 0; i < reporters.size(); i++) {
      reporters.get(i).giveUpIfBehind();
    }
  }

  /** Returns a warning for each reporter that a halt now would cut off unannounced. */
  public List<String> lastWords() {
    return reporters.stream().flatMap(queue -> queue.lastWords().stream()).toList();
  }

  @Override
  public Incident front(IncidentState incident) {
    return fronts.front(incident);
  }

  @Override
  public ChosenFormat negotiate(IncidentState incident) {
    return negotiation.choose(incident.facts());
  }

  @Override
  public List<Hint> hints(IncidentState incident) {
    return Hints.collect(incident, configuration.hintProviders(), configuration.loader());
  }

  @Override
  public void reportOwn(Throwable thrown, String where) {
    if (thrown instanceof FileWarning) {
      // The file was used, so this is no incident.
      log.warn(Text.line("In " + where + ": " + thrown.getMessage()));
    } else {
      reportOwn(thrown, Channel.of(Channel.Kind.REPORT, where));
    }
  }

  private IncidentState reportOwn(Throwable thrown, Channel channel) {
    IncidentState incident = new IncidentState(this, sources, thrown, channel);
    Defaults.apply(incident, configuration.settings());
    log.run(incident);
    return incident;
  }

  private synchronized Messages messages() {
    if (messages == null) {
      messages = new Messages(configuration.settings(), configuration.loader());
    }
    return messages;
  }

  synchronized Debugger debugger() {
    if (debugger == null) {
      debugger = new Debugger(configuration.settings(), configuration.loader(), pages);
    }
    return debugger;
  }

  /** The store gets the incident only when its answer is known, but a handler can keep it back. */
  private static final class MarkForStore implements Step {
    @Override
    public Flow run(IncidentState incident) {
      incident.setStorage(IncidentState.Storage.ADD);
      return Flow.CONTINUE;
    }
  }

  private final class Debugging implements Supplier<Debugger> {
    @Override
    public Debugger get() {
      return debugger();
    }
  }
}
