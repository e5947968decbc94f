package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.incident.Field;
import dev.mishap.internal.log.LogBackend;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.ApplicationCode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes an incident through the three stages. Created by the first failure. */
final class Pipeline {
  /** Set while a thread runs handlers, so that a failure raised there does not run them again. */
  private final ThreadLocal<@Nullable Boolean> inside = new ThreadLocal<>();

  final Setup setup;
  final Masker masker;
  final Predicate<String> applicationCode;
  final LogHandler log;
  private final List<ReporterQueue> reporters = new ArrayList<>();
  private @Nullable Messages messages;
  private final Sightings sightings = new Sightings();
  private final Map<Stage, List<Handler>> stacks = new EnumMap<>(Stage.class);
  private @Nullable Debugger debugger;

  Pipeline(Setup setup) {
    this.setup = setup;
    Settings settings = setup.settings;
    masker = new Masker(settings.list(Setting.MASK_KEYS), settings.patterns(Setting.MASK_PATTERN));
    applicationCode =
        new ApplicationCode(settings.list(Setting.APPLICATION_PACKAGES), new Dependencies());
    log = new LogHandler(setup);
    for (Reporter reporter : setup.reporters) {
      reporters.add(new ReporterQueue(reporter, this, setup.settings));
    }
    stack(Stage.CLASSIFY, new Classifier(setup.rules));
    stack(Stage.REPORT, log);
    stack(Stage.RENDER, new Renderer(this, setup));
  }

  private void stack(Stage stage, Handler builtIn) {
    List<Handler> stack = new ArrayList<>(setup.handlers.getOrDefault(stage, List.of()));
    if (stage == Stage.REPORT) {
      stack.addAll(reporters);
    }
    if (!setup.withoutBuiltIn.contains(stage)) {
      stack.add(builtIn);
    }
    stacks.put(stage, stack);
  }

  Outcome handle(Throwable thrown, Channel channel) {
    if (inside.get() != null) {
      return Outcomes.of(reportOwn(thrown, channel));
    }
    inside.set(true);
    try {
      Incident incident = new Incident(this, thrown, channel);
      try {
        process(incident);
      } catch (Throwable e) {
        LogHandler.lastResort(incident, e);
      }
      incident.stage = null;
      Outcome outcome = Outcomes.of(incident);
      if (!incident.answer.reporters.isEmpty()) {
        handOver(incident);
      }
      return outcome;
    } finally {
      inside.set(null);
    }
  }

  private static void handOver(Incident incident) {
    try {
      incident.freeze();
      for (ReporterQueue queue : incident.answer.reporters) {
        queue.offer(incident);
      }
    } catch (Throwable e) {
      LogHandler.lastResort(incident, e);
    }
  }

  /** Keeps what fails on this thread away from the handlers, for good. */
  void seal() {
    inside.set(true);
  }

  private void process(Incident incident) {
    Throwable original = incident.exception();
    run(Stage.CLASSIFY, incident);
    Defaults.apply(incident, setup.settings);
    if (incident.decisions.flag(Field.LOG)) {
      report(original, incident);
    }
    if (incident.kind() != Channel.Kind.REPORT && incident.kind() != Channel.Kind.TASK) {
      if (incident.code() != null && incident.kind() != Channel.Kind.QUEUE) {
        messages().translate(incident);
      }
      run(Stage.RENDER, incident);
    }
    if (setup.debug) {
      debugger().remember(incident);
    }
  }

  private void report(Throwable original, Incident incident) {
    Sightings.Sighting earlier = sightings.find(original, incident.kind());
    if (earlier != null) {
      incident.id = earlier.id;
      incident.answer.shown = earlier.shown;
      incident.decisions.note("log", "not again", "an earlier report of the same throwable");
      return;
    }
    Sightings.Sighting sighting = sightings.add(original, incident);
    run(Stage.REPORT, incident);
    sighting.shown = incident.answer.shown;
  }

  private void run(Stage stage, Incident incident) {
    incident.stage = stage;
    for (Handler handler : requireNonNull(stacks.get(stage))) {
      incident.running = handler;
      Flow flow = Flow.CONTINUE;
      try {
        flow = requireNonNull(handler.handle(incident), "A handler must return a Flow");
      } catch (Throwable e) {
        incident.fault(stage + " handler (" + Handlers.nameOf(handler) + ")", e);
        if (e instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
      }
      incident.answer.quit |= flow == Flow.QUIT;
      if (flow != Flow.CONTINUE) {
        break;
      }
    }
    incident.running = null;
  }

  void flush(long deadline) {
    // The log first, so that a dead tracker cannot use up its time, and again for what they log.
    flushLog(deadline);
    if (!reporters.isEmpty()) {
      reporters.forEach(ReporterQueue::hurry);
      long most = deadline - (deadline - System.nanoTime()) / 10;
      reporters.forEach(queue -> queue.flush(most));
      flushLog(deadline);
    }
  }

  private void flushLog(long deadline) {
    log.flush(deadline);
    try {
      LogBackend.flush(deadline);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Logs a failure of the error handling itself. No handler sees it, so it cannot recur. */
  void reportOwn(Throwable thrown, String where) {
    reportOwn(thrown, Channel.of(Channel.Kind.REPORT, where));
  }

  private Incident reportOwn(Throwable thrown, Channel channel) {
    Incident incident = new Incident(this, thrown, channel);
    Defaults.apply(incident, setup.settings);
    log.handle(incident);
    return incident;
  }

  private synchronized Messages messages() {
    if (messages == null) {
      messages = new Messages(setup);
    }
    return messages;
  }

  synchronized Debugger debugger() {
    if (debugger == null) {
      debugger = new Debugger(setup);
    }
    return debugger;
  }

  /** Looking at where each class came from is worth its cost only in debug mode. */
  private final class Dependencies implements Predicate<String> {
    @Override
    public boolean test(String className) {
      return setup.debug && debugger().sources.isDependency(className);
    }
  }
}
