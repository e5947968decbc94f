package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.inspect.FrameFilter;
import dev.mishap.inspect.HintProvider;
import dev.mishap.internal.classify.DeclaredRule;
import dev.mishap.internal.classify.RuleBook;
import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.pipeline.Configuration;
import dev.mishap.internal.pipeline.Pipeline;
import dev.mishap.internal.process.HeapReserve;
import dev.mishap.internal.process.LoggedExceptions;
import dev.mishap.internal.process.ProcessExit;
import dev.mishap.internal.process.UncaughtHandler;
import dev.mishap.internal.render.AddedFormat;
import dev.mishap.internal.render.OutcomeData;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.variables.Agent;
import dev.mishap.internal.work.Work;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One error handler for every way into an application.
 *
 * <pre>{@code
 * Mishap mishap = Mishap.builder()
 *     .on(OrderNotFound.class, rule -> rule.status(404).exitCode(66).exposeMessage())
 *     .build();
 * mishap.install();
 * }</pre>
 *
 * <p>Immutable and thread-safe. Debug mode is off unless it is set. Until the first failure it
 * loads no logging back end, JSON or template classes.
 */
public final class Mishap {
  private final HeapReserve reserve;
  private final Configuration configuration;
  private final @Nullable LoggedExceptions logged;
  private final Outcome lastResort = Outcome.LAST_RESORT;
  private volatile @Nullable Pipeline pipeline;
  private volatile @Nullable Problems problems;

  private Mishap(Configuration configuration) {
    this.configuration = configuration;
    this.reserve = new HeapReserve(configuration.settings().number(Setting.EXIT_RESERVE));
    if (configuration.debug()) {
      pipeline().startDebugging();
    }
    if (configuration.store() != null) {
      // Opens the store, so that it can refuse its settings now, and be asked before any failure.
      Pipeline unused = pipeline();
    }
    this.logged =
        configuration.capturesLogged()
            ? new LoggedExceptions(this, pipeline(), configuration)
            : null;
  }

  /**
   * Returns {@code builder().build()}.
   *
   * @throws IllegalArgumentException for a wrong setting, naming it and its source
   */
  public static Mishap create() {
    return builder().build();
  }

  /** Returns a new builder. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns whether debug mode is on. */
  public boolean debug() {
    return configuration.debug();
  }

  /**
   * Returns whether {@code mishap.pages.container} leaves any answer to a servlet container's error
   * pages, for a port. False by default.
   */
  public boolean usesContainerPages() {
    return !configuration.settings().list(Setting.PAGES_CONTAINER).isEmpty();
  }

  /**
   * Makes this the default uncaught-exception handler, until the result is closed. Calling it again
   * returns the same registration. By default a failure of the main thread exits with its code,
   * other threads' are only reported, and an earlier handler is not called. Closing the result also
   * ends the capture of logged exceptions, which a later call starts again.
   */
  public Registration install() {
    return UncaughtHandler.install(this, configuration.settings(), reserve, logged);
  }

  /**
   * Logs and tracks an exception that the application has handled. Never throws.
   *
   * @param caught any throwable; null is reported as a {@link NullPointerException}
   * @return the incident id
   */
  public String report(Throwable caught) {
    return handle(caught, Channel.of(Channel.Kind.REPORT, "")).id();
  }

  /**
   * Returns a throwable that is safe to send on, as {@link Incident#loggable()} is, without making
   * an incident. Secrets that only a request's headers or form would reveal are not known here.
   */
  public Throwable mask(Throwable thrown) {
    return pipeline().mask(requireNonNull(thrown, "thrown"));
  }

  /** Returns the way to raise notices, warnings and deprecations. */
  public Problems problems() {
    if (problems == null) {
      synchronized (configuration) {
        if (problems == null) {
          problems = new Problems(this, configuration.settings());
        }
      }
    }
    return problems;
  }

  /**
   * Takes a failure through the stages, and returns what its port must do. Never throws.
   *
   * @param thrown any throwable; null is handled as a {@link NullPointerException}
   * @param channel the way by which the work came in; null counts as a {@code REPORT}
   */
  public Outcome handle(Throwable thrown, Channel channel) {
    try {
      reserve.releaseIfNeeded(thrown);
      OutcomeData outcome =
          pipeline()
              .handle(
                  thrown != null
                      ? thrown
                      : new NullPointerException("Mishap was given null for a throwable"),
                  channel != null ? channel : Channel.of(Channel.Kind.REPORT, ""));
      reserve.recover();
      return new Outcome(outcome);
    } catch (Throwable e) {
      try {
        System.err.println(
            "Mishap could not handle "
                + thrown.getClass().getName()
                + ": "
                + e.getClass().getName());
      } catch (Throwable again) {
        // Out of memory or of stack even for that.
      }
      return lastResort;
    }
  }

  /**
   * Answers a request for the list of recent incidents or for one of their pages, for an HTTP port.
   * Empty for any path but {@code mishap.history.path} ({@code /_mishap}), and outside debug mode.
   *
   * @param request a channel whose {@link Channel#path} is the one that was asked for
   */
  public Optional<Outcome> debugPage(Channel request) {
    return configuration.debug()
        ? pipeline().debugPage(request).map(Outcome::new)
        : Optional.empty();
  }

  /** Returns the inbox's pages, for an HTTP port to serve. Empty if there is no inbox. */
  public Optional<Pages> pages() {
    return configuration.store() == null
        ? Optional.empty()
        : Optional.ofNullable(pipeline().storePages());
  }

  /**
   * Marks the start of a request, message or command on this thread, for a port. Log lines and
   * problems are collected until the result is closed. That also ends any work that was begun
   * inside it and left open. Work that shares its threads with other work, as on an event loop,
   * needs a {@link dev.mishap.port.UnitOfWork} instead.
   */
  public Registration begin() {
    Registration scope = Work.begin(null);
    if (logged != null) {
      logged.claimWork();
    }
    return scope;
  }

  /**
   * Waits up to half of {@code mishap.exit.deadline} (5 s) for the log, the reporters and the
   * store, and ends Mishap's background threads. They start again if they are needed.
   */
  public void flush() {
    flush(false);
  }

  private void flush(boolean last) {
    Pipeline started = pipeline;
    if (started != null) {
      started.flush(
          System.nanoTime()
              + configuration.settings().duration(Setting.EXIT_DEADLINE).toNanos() / 2,
          last);
    }
  }

  /**
   * Ends the capture of logged exceptions that {@code mishap.capture.logged} began, and flushes.
   * Call it when the application stops and the JVM does not. All else keeps working.
   */
  public void close() {
    if (logged != null) {
      logged.close();
    }
    flush(true);
  }

  /**
   * Flushes and ends the process, for a port. Halts if that and the shutdown hooks take longer than
   * {@code mishap.exit.deadline} (5 s). It does not return, unless the JVM is ending already, as
   * after a signal. Then it only flushes, and leaves the hooks their time and the exit its code.
   *
   * @param code from 0 to 255; any other becomes 1
   */
  public void exit(int code) {
    ProcessExit.now(new Unfinished(), valid(code), timeToExit());
  }

  /**
   * Ends the process as {@link #exit} does, but returns while the shutdown hooks run. Use it on a
   * thread that a hook may wait for, such as a pool's, where {@code exit} would hold up that hook
   * until the halt.
   *
   * @param code from 0 to 255; any other becomes 1
   */
  public void beginExit(int code) {
    ProcessExit.aside(new Unfinished(), valid(code), timeToExit());
  }

  private Duration timeToExit() {
    Duration limit = configuration.settings().duration(Setting.EXIT_DEADLINE);
    Pipeline started = pipeline;
    return started != null && started.logBlocked() ? Duration.ofNanos(limit.toNanos() / 2) : limit;
  }

  private static int valid(int exitCode) {
    return exitCode >= 0 && exitCode <= 255 ? exitCode : 1;
  }

  private Pipeline pipeline() {
    Pipeline started = pipeline;
    if (started == null) {
      synchronized (configuration) {
        started = pipeline;
        if (started == null) {
          started = new Pipeline(configuration, PublicFronts.create());
          pipeline = started;
        }
      }
    }
    return started;
  }

  private final class Unfinished implements ProcessExit.Pending {
    @Override
    public void flush() {
      Mishap.this.flush();
    }

    @Override
    public void stopWaiting() {
      Pipeline started = pipeline;
      if (started != null) {
        started.flushedForExit();
      }
    }

    @Override
    public List<String> lastWords() {
      Pipeline started = pipeline;
      return started == null ? List.of() : started.lastWords();
    }
  }

  /**
   * Configures a {@link Mishap}. Not thread-safe. {@link #build()} copies what it needs. Each
   * method throws {@link NullPointerException} for a null argument.
   */
  public static final class Builder {
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final List<DeclaredRule> rules = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();
    private final Map<Stage, List<Handler>> handlers = new HashMap<>();
    private final Set<Stage> withoutBuiltIn = new HashSet<>();
    private final List<FrameFilter> frameFilters = new ArrayList<>();
    private final List<HintProvider> hintProviders = new ArrayList<>();
    private final List<Reporter> reporters = new ArrayList<>();
    private final Map<String, AddedFormat> formats = new LinkedHashMap<>();
    private final List<Handler> afterRules = new ArrayList<>();
    private @Nullable Function<Object, ? extends @Nullable Object> memberConverter;
    private @Nullable Function<IncidentStore.Host, IncidentStore> store;
    private Clock clock = Clock.systemUTC();

    private Builder() {}

    /**
     * Adds a rule for a class or interface and its subtypes. Two for one type are merged, and where
     * both set a field the later wins.
     *
     * @param type a throwable's class, or an interface that throwables implement
     * @param rule called once, now; {@link #build} checks the values that it sets
     */
    public <T> Builder on(Class<T> type, Consumer<Rule<T>> rule) {
      return declare(requireNonNull(type, "type"), rule);
    }

    /**
     * Adds a rule for an error code. It comes before the rules for types.
     *
     * @param code the whole code, in its exact case
     * @param rule called once, now; {@link #build} checks the values that it sets
     */
    public Builder onCode(String code, Consumer<Rule<Throwable>> rule) {
      return declare(requireNonNull(code, "code"), rule);
    }

    /**
     * Adds a rule for whatever passes a test. It comes before the rules for codes and types.
     *
     * @param test called by several threads at once. If it throws, that is logged and counts as
     *     false.
     * @param rule called once, now; {@link #build} checks the values that it sets
     */
    public Builder onMatch(Predicate<Throwable> test, Consumer<Rule<Throwable>> rule) {
      return declare(requireNonNull(test, "test"), rule);
    }

    /**
     * Neither logs nor reports these types and their subtypes. They are still answered.
     *
     * @param types classes or interfaces; by default nothing is skipped
     */
    public Builder skip(Class<?>... types) {
      for (Class<?> type : types) {
        skipped.add(type.getName());
      }
      return this;
    }

    /**
     * Pushes a handler on a stage's stack, so that it runs before those pushed earlier.
     *
     * @param stage the stage, whose built-in handler runs last
     * @param handler if it throws, that is logged and the next handler runs
     */
    public Builder push(Stage stage, Handler handler) {
      List<Handler> stack =
          new ArrayList<>(handlers.getOrDefault(requireNonNull(stage, "stage"), List.of()));
      stack.add(0, requireNonNull(handler, "handler"));
      handlers.put(stage, List.copyOf(stack));
      return this;
    }

    /**
     * Adds a reporter, with a queue and a thread of its own. It comes after the pushed handlers.
     *
     * @param reporter if it throws, that is logged and it is given the next incident
     */
    public Builder reportTo(Reporter reporter) {
      reporters.add(requireNonNull(reporter, "reporter"));
      return this;
    }

    /**
     * Keeps every logged incident in a store, unless {@code mishap.inbox.enabled} is false. It
     * turns on {@code mishap.capture.logged}, unless that is set. Of two stores the later wins.
     *
     * @param open called by each {@link #build}, which throws whatever it throws
     */
    public Builder storeIn(Function<IncidentStore.Host, IncidentStore> open) {
      store = requireNonNull(open, "open");
      return this;
    }

    /**
     * Adds a format for HTTP answers. It takes part in {@code Accept} negotiation, weights
     * included, and {@code mishap.http.formats} can name it. JSON stays the answer to a caller that
     * accepts anything. Of two for one media type the later wins, and one may replace a built-in
     * format.
     *
     * @param contentType one media type of at most 255 characters, such as {@code text/csv}. It may
     *     have parameters, which are sent but play no part in negotiation.
     * @param writer if it throws, that is logged and a built-in format answers
     * @throws IllegalArgumentException if the type is malformed, has a wildcard, or names a charset
     *     other than UTF-8
     */
    public Builder format(String contentType, FormatWriter writer) {
      AddedFormat format =
          AddedFormat.of(
              requireNonNull(contentType, "contentType"), requireNonNull(writer, "writer"));
      formats.put(format.mediaType(), format);
      return this;
    }

    /**
     * Adds a CLASSIFY handler for the fields that the rules leave open. It runs after them, and
     * before the port and the exception are asked. Such handlers run in the order of these calls.
     *
     * @param handler if it throws, that is logged and the stage goes on
     */
    public Builder afterRules(Handler handler) {
      afterRules.add(requireNonNull(handler, "handler"));
      return this;
    }

    /**
     * Sets how an object that is given to {@link Incident#addMember} becomes data. By default a
     * plain Jackson mapper reads it.
     *
     * @param converter returns strings, numbers, booleans, null, lists and maps, or its argument to
     *     leave it to the default. Several threads may call it at once. If it throws, the member
     *     says that it is unreadable.
     */
    public Builder convertMembers(Function<Object, ? extends @Nullable Object> converter) {
      memberConverter = requireNonNull(converter, "converter");
      return this;
    }

    /**
     * Leaves out a stage's built-in handler: the rules, the log or the renderers. By default all
     * three run.
     *
     * @param stage the stage; its pushed handlers, reporters and added formats still run
     */
    public Builder withoutBuiltIn(Stage stage) {
      withoutBuiltIn.add(requireNonNull(stage, "stage"));
      return this;
    }

    /**
     * Adds a filter for the frames of every incident. Filters run in the order of these calls.
     *
     * @param filter if it throws, the frame is kept with a comment that says so
     */
    public Builder filterFrames(FrameFilter filter) {
      frameFilters.add(requireNonNull(filter, "filter"));
      return this;
    }

    /**
     * Adds a source of hints. Its hints come after the exception's own, and before the built-in.
     *
     * @param provider if it throws, that is logged and the other providers are asked
     */
    public Builder hints(HintProvider provider) {
      hintProviders.add(requireNonNull(provider, "provider"));
      return this;
    }

    /** Switches debug mode, which shows callers source code and request data. Off by default. */
    public Builder debug(boolean debug) {
      return set(Setting.DEBUG.key(), Boolean.toString(debug));
    }

    /**
     * Sets any setting, such as {@code mishap.limit.frames}. It wins over every other source.
     *
     * @param key a key that starts with {@code mishap.}; {@link #build} refuses one that it does
     *     not know
     * @param value as it would stand in a file; {@link #build} refuses one that is out of range
     */
    public Builder set(String key, String value) {
      settings.put(requireNonNull(key, "key"), requireNonNull(value, "value"));
      return this;
    }

    /** Sets the clock for times, ids and storm windows. The default is the system's. */
    public Builder clock(Clock clock) {
      this.clock = requireNonNull(clock, "clock");
      return this;
    }

    /**
     * Reads the settings and builds. With {@code mishap.capture.logged}, it also starts the logging
     * back end, and captures from then on.
     *
     * @throws IllegalArgumentException for a wrong rule or setting, naming it
     */
    public Mishap build() {
      ClassLoader context = Thread.currentThread().getContextClassLoader();
      ClassLoader loader = context != null ? context : Mishap.class.getClassLoader();
      Settings read = new Settings(settings, System.getProperties(), System.getenv(), loader);
      List<String> packages = read.list(Setting.APPLICATION_PACKAGES);
      if (!packages.isEmpty()) {
        Agent.namePackages(loader, packages);
      }
      Mishap mishap =
          new Mishap(
              new Configuration(
                  read,
                  loader,
                  new Throwable(),
                  clock,
                  new RuleBook(skipped, rules, read),
                  handlers,
                  afterRules,
                  memberConverter,
                  withoutBuiltIn,
                  frameFilters,
                  hintProviders,
                  reporters,
                  store != null && read.flag(Setting.INBOX_ENABLED) ? store : null,
                  List.copyOf(formats.values())));
      if (mishap.logged != null) {
        mishap.logged.start();
      }
      return mishap;
    }

    private <T> Builder declare(Object match, Consumer<Rule<T>> fields) {
      RuleDefinition rule = new RuleDefinition();
      fields.accept(new Rule<>(rule));
      rules.add(0, new DeclaredRule(match, rule.copy()));
      return this;
    }
  }
}
