package dev.mishap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.FieldError;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.FrameFilter;
import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.Threads;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * One failure on its way through the stages.
 *
 * <p>An incident belongs to the failing thread, until it is frozen for a {@link Reporter}. Every
 * text that it gives out is masked, except what is reached through {@link #exception()} and {@link
 * #channel()}. Until the CLASSIFY stage ends, a field that nobody has decided reads as it would for
 * an unknown exception.
 */
public final class Incident {
  private static final Set<String> STANDARD_MEMBERS =
      Set.of("type", "title", "status", "detail", "instance", "code", "errors", "debug");
  private static final int MOST_FIELD_ERRORS = 200;

  final Evidence evidence;
  final IncidentDecisions decisions = new IncidentDecisions();
  final Answer answer = new Answer();
  private final Pipeline pipeline;
  private final Instant time;
  private final boolean debug;
  private final String thread = Threads.name(Thread.currentThread());
  String id;
  @Nullable Stage stage = Stage.CLASSIFY;
  @Nullable Handler running;

  Incident(Pipeline pipeline, Throwable thrown, Channel channel) {
    this.pipeline = pipeline;
    this.evidence = new Evidence(pipeline, thrown, channel);
    this.time = pipeline.setup.clock.instant();
    this.id = newId(time.toEpochMilli());
    this.debug = pipeline.setup.debug || evidence.port().debug();
  }

  /** Returns the id, a version 7 UUID. It is final once the CLASSIFY stage has ended. */
  public String id() {
    return id;
  }

  /** Returns when the failure reached Mishap. */
  public Instant time() {
    return time;
  }

  /** Returns the channel, as the port gave it. */
  public Channel channel() {
    return evidence.channel();
  }

  /** Returns the kind of channel. */
  public Channel.Kind kind() {
    return evidence.kind();
  }

  /** Returns the channel's name, such as {@code GET /orders/7}. */
  public String origin() {
    return evidence.name();
  }

  /** Returns the name of the failing thread, or its id if it has none. */
  public String thread() {
    return evidence.line(thread);
  }

  /** Returns whether this failure is handled in debug mode. */
  public boolean debug() {
    return debug;
  }

  /** Returns the format of the answer. */
  public Format format() {
    if (answer.format == null) {
      answer.format = Negotiation.format(evidence, pipeline.setup.settings);
    }
    return answer.format;
  }

  /** Returns the raw exception, after wrappers were looked through and translations made. */
  public Throwable exception() {
    return evidence.exception();
  }

  /** Returns the snapshot of {@link #exception()}. Show this rather than the exception. */
  public Failure failure() {
    return evidence.snapshot().of(exception());
  }

  /** Returns a throwable to pass to loggers and trackers: the original, or a masked stand-in. */
  public Throwable loggable() {
    return evidence.snapshot().forLogger();
  }

  /** Returns 16 hex digits that failures of the same types and throw site share. */
  public String fingerprint() {
    return evidence.fingerprint();
  }

  /** Returns the exception's context as strings, numbers, booleans, lists and maps. */
  public Map<String, @Nullable Object> context() {
    return evidence.context();
  }

  /** Returns the channel's facts, such as the client's address or the message's offset. */
  public Map<String, @Nullable Object> details() {
    return evidence.details();
  }

  /** Returns the failing thread's MDC. */
  public Map<String, @Nullable Object> mdc() {
    return evidence.mdc();
  }

  /** Returns the last log lines of the failed work. Empty without the breadcrumb appender. */
  public List<String> logLines() {
    return evidence.logLines();
  }

  /** Returns the HTTP status. */
  public int status() {
    return decisions.number(Field.STATUS, 500);
  }

  /** Returns the exit code. */
  public int exitCode() {
    return decisions.number(Field.EXIT_CODE, 1);
  }

  /** Returns the error code, or null. */
  public @Nullable String code() {
    return decisions.text(Field.CODE);
  }

  /** Returns what becomes of a queue message. */
  public Action action() {
    return decisions.get(Field.QUEUE) instanceof Action action ? action : Action.RETRY;
  }

  /** Returns the log level. */
  public Level level() {
    return decisions.get(Field.LEVEL) instanceof Level level
        ? level
        : status() >= 500 ? Level.ERROR : Level.INFO;
  }

  /** Returns the public title. In the RENDER stage it is in the caller's language. */
  public String title() {
    String title = answer.title != null ? answer.title : decisions.text(Field.TITLE);
    return title == null ? Statuses.title(status()) : evidence.line(title);
  }

  /** Returns the public message, or null. In the RENDER stage it is in the caller's language. */
  public @Nullable String publicMessage() {
    Object decided = answer.message != null ? answer.message : decisions.get(Field.MESSAGE);
    String message = decided instanceof String text ? evidence.block(text) : null;
    if (decided instanceof Throwable source) {
      Failure failure = evidence.snapshot().of(source);
      Failure cause = failure.cause();
      message = failure.message();
      // Throwable(cause) makes the cause's class name its message; nobody wrote that for a caller.
      if (message != null
          && ((cause != null && message.startsWith(cause.type()))
              || message.startsWith(Snapshot.UNREADABLE))) {
        return null;
      }
    }
    return message == null || message.isBlank() ? null : message;
  }

  /** Returns the public list of wrong fields: the first 200, and a last entry if there are more. */
  public List<FieldError> fieldErrors() {
    if (!(decisions.get(Field.ERRORS) instanceof List<?> all)) {
      return List.of();
    }
    List<FieldError> errors = new ArrayList<>();
    for (Object item : all.subList(0, Math.min(all.size(), MOST_FIELD_ERRORS))) {
      FieldError error = (FieldError) item;
      errors.add(
          new FieldError(
              Text.cut(evidence.line(requireNonNullElse(error.field(), "")), 199),
              Text.cut(evidence.line(requireNonNullElse(error.message(), "")), 512)));
    }
    if (all.size() > errors.size()) {
      errors.add(new FieldError("", Text.count(all.size() - errors.size(), "error") + " omitted"));
    }
    return errors;
  }

  /** Returns who decided each field. */
  public List<Decision> trail() {
    return decisions.trail(evidence.masker(), evidence::line);
  }

  /**
   * Sets those of the rule's fields that are still open.
   *
   * @throws IllegalStateException outside the CLASSIFY stage
   */
  public void decide(Consumer<Rule<Throwable>> fields) {
    require(stage == Stage.CLASSIFY, "decide", "only in the CLASSIFY stage");
    RuleDefinition rule = new RuleDefinition();
    fields.accept(new Rule<>(rule));
    if (!rule.isPlain()) {
      throw new IllegalArgumentException(
          "searchCauses, translate and compute belong to the builder's rules; a handler can call replace");
    }
    rule.offerTo(decisions, exception(), runningName());
  }

  /**
   * Replaces the exception for the handlers and rules that follow. The original stays in the log.
   *
   * @throws IllegalStateException outside the CLASSIFY stage
   */
  public void replace(Throwable replacement) {
    require(stage == Stage.CLASSIFY, "replace", "only in the CLASSIFY stage");
    replace(requireNonNull(replacement, "replacement"), runningName());
  }

  /** Hides, marks or comments on this incident's frames. */
  public void filterFrames(FrameFilter filter) {
    requireOpen("filterFrames");
    evidence.filterFrames(requireNonNull(filter, "filter"));
  }

  /** Adds an HTTP response header, unless it is already set. */
  public void addHeader(String name, String value) {
    requireOpen("addHeader");
    decisions.header(name, value, runningName());
  }

  /**
   * Adds a member to the JSON or XML answer, and a variable to the page. It is public and is not
   * masked. Jackson reads a value that is not plain data.
   *
   * @throws IllegalArgumentException for the name of a standard member
   */
  public void addMember(String name, @Nullable Object value) {
    requireOpen("addMember");
    if (STANDARD_MEMBERS.contains(name)) {
      throw new IllegalArgumentException(name + " is a standard member; set it with a rule");
    }
    answer.members.putIfAbsent(name, value);
  }

  /** Adds a table to the debug page. The supplier is called in debug mode only. */
  public void addTable(String title, Supplier<? extends Map<String, ?>> rows) {
    requireOpen("addTable");
    answer.tables.putIfAbsent(requireNonNull(title, "title"), requireNonNull(rows, "rows"));
  }

  /** Supplies the whole body, unless a handler already has. It is sent as UTF-8, unescaped. */
  public void respond(String contentType, String body) {
    requireOpen("respond");
    if (Headers.fault("Type", contentType) != null) {
      throw new IllegalArgumentException("The content type must be printable ASCII");
    }
    if (answer.body == null) {
      answer.body = requireNonNull(body, "body");
      answer.contentType =
          contentType.startsWith("text/") && !contentType.contains("charset")
              ? contentType + ";charset=utf-8"
              : contentType;
      if (running != null && !(running instanceof Renderer)) {
        decisions.note("body", contentType, runningName());
        answer.byHandler = true;
      }
    }
  }

  void replace(Throwable replacement, String by) {
    if (replacement != exception()) {
      decisions.note(
          "exception",
          exception().getClass().getName() + " became " + replacement.getClass().getName(),
          by);
      evidence.replace(replacement);
    }
  }

  /** Whether somebody foresaw this failure: it has a public message, or needs no trace. */
  boolean expected() {
    return !decisions.flag(Field.TRACE)
        || (decisions.get(Field.MESSAGE) != null && publicMessage() != null);
  }

  boolean redirected() {
    return kind() == Channel.Kind.HTTP && decisions.get(Field.REDIRECT) != null;
  }

  /** Makes the incident independent of its thread, its port and its caller's language. */
  void freeze() {
    format();
    evidence.settle();
    answer.title = null;
    answer.message = null;
    answer.body = null;
    answer.dossier = null;
  }

  /** Reports that code which was asked about this incident failed. */
  void fault(String culprit, Throwable thrown) {
    decisions.note("failed", thrown.getClass().getName(), culprit);
    pipeline.reportOwn(thrown, culprit + ", handling incident " + id);
  }

  private String runningName() {
    return running == null ? "" : "handler: " + Handlers.nameOf(running);
  }

  private void requireOpen(String method) {
    require(stage != null, method, "only until the stages have ended");
  }

  private static void require(boolean allowed, String method, String when) {
    if (!allowed) {
      throw new IllegalStateException("Incident." + method + " may be called " + when);
    }
  }

  /** An id is a reference and guards nothing, so it need not wait for SecureRandom. */
  private static String newId(long millis) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new UUID(
            (millis << 16) | 0x7000 | random.nextInt(0x1000),
            (random.nextLong() >>> 2) | Long.MIN_VALUE)
        .toString();
  }
}
