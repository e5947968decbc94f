package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.exception.FieldError;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.FrameFilter;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.report.Namesakes;
import dev.mishap.internal.report.PlatformFacts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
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
  private final IncidentState state;

  Incident(IncidentState state) {
    this.state = state;
  }

  /** Returns the id, a version 7 UUID. It is final once the CLASSIFY stage has ended. */
  public String id() {
    return state.id();
  }

  /** Returns when the failure reached Mishap. */
  public Instant time() {
    return state.time();
  }

  /** Returns the channel, as the port gave it. */
  public Channel channel() {
    return state.facts().channel();
  }

  /** Returns the kind of channel. */
  public Channel.Kind kind() {
    return state.port().kind();
  }

  /** Returns the channel's name, such as {@code GET /orders/7}. */
  public String origin() {
    return state.origin();
  }

  /** Returns the name of the failing thread, or its id if it has none. */
  public String thread() {
    return state.thread();
  }

  /** Returns whether this failure is handled in debug mode. */
  public boolean debug() {
    return state.debug();
  }

  /**
   * Returns the built-in format of the answer. Where an added format was chosen, this is the one to
   * fall back to.
   */
  public Format format() {
    return state.format();
  }

  /**
   * Returns the media type that was chosen for the answer, such as {@code text/csv}, in lower case
   * and without parameters. It is null for {@link Format#NONE}.
   */
  public @Nullable String mediaType() {
    return state.chosenFormat().mediaType();
  }

  /** Returns the raw exception, after wrappers were looked through and translations made. */
  public Throwable exception() {
    return state.exception();
  }

  /** Returns the snapshot of {@link #exception()}. Show this rather than the exception. */
  public Failure failure() {
    return state.failure();
  }

  /**
   * Returns a throwable to pass to loggers and trackers: {@link #exception()}, or a masked copy
   * whose class has the same name.
   */
  public Throwable loggable() {
    return Namesakes.of(state.facts().snapshot().forLogger());
  }

  /**
   * Returns 16 hex digits that the occurrences of one bug share. They depend on the types, the
   * error code and the methods that led to the throw, but on no line number. They are final once
   * the CLASSIFY stage has ended.
   */
  public String fingerprint() {
    return state.fingerprint();
  }

  /**
   * Returns whether the process ends because of this failure: the port says so, or a handler has
   * returned {@link Flow#QUIT} where that is obeyed.
   */
  public boolean endsProcess() {
    return state.endsProcess();
  }

  /**
   * Returns {@code mishap.application.name}, or else the name of the jar or the main class that was
   * started. It is empty if there is neither.
   */
  public String applicationName() {
    return PlatformFacts.name(state.facts().settings());
  }

  /**
   * Returns {@code mishap.application.version}, or else the {@code Implementation-Version} of the
   * jar that was started. It is empty if there is neither.
   */
  public String applicationVersion() {
    return PlatformFacts.version(state.facts().settings());
  }

  /** Returns the exception's context as strings, numbers, booleans, lists and maps. */
  public Map<String, @Nullable Object> context() {
    return state.facts().context();
  }

  /** Returns the channel's facts, such as the client's address or the message's offset. */
  public Map<String, @Nullable Object> details() {
    return state.facts().details();
  }

  /** Returns the id that was given to {@link #setTraceId}, or null. */
  public @Nullable String traceId() {
    return state.facts().traceId();
  }

  /**
   * Returns the id that another service's Mishap gave to the failure behind this one, or null. It
   * is a UUID, and is among the {@link #details} as {@code upstreamIncident}.
   */
  public @Nullable String upstreamIncident() {
    return state.facts().upstreamId();
  }

  /**
   * Masks any text as this incident's own texts are masked, and cuts it at {@code
   * mishap.limit.message}. Use it for what you send on that did not come from the incident.
   */
  public String mask(String text) {
    return state.facts().block(requireNonNull(text, "text"));
  }

  /** Returns the failing thread's MDC. */
  public Map<String, @Nullable Object> mdc() {
    return state.facts().mdc();
  }

  /** Returns the last log lines of the failed work. Empty without the breadcrumb appender. */
  public List<String> logLines() {
    return state.facts().logLines();
  }

  /** Returns the HTTP status. */
  public int status() {
    return state.status();
  }

  /** Returns where a rule sends an HTTP caller, with 303 in place of the status, or null. */
  public @Nullable String redirect() {
    return state.redirect();
  }

  /** Returns the exit code. */
  public int exitCode() {
    return state.exitCode();
  }

  /** Returns the error code, or null. */
  public @Nullable String code() {
    return state.code();
  }

  /** Returns the URI of the problem's type. It is {@code about:blank} unless a rule set one. */
  public String type() {
    return state.type();
  }

  /** Returns what becomes of a queue message. */
  public Action action() {
    return state.action();
  }

  /** Returns the log level. */
  public Level level() {
    return state.level();
  }

  /** Returns the public title. In the RENDER stage it is in the caller's language. */
  public String title() {
    return state.text().title();
  }

  /** Returns the public message, or null. In the RENDER stage it is in the caller's language. */
  public @Nullable String publicMessage() {
    return state.text().message();
  }

  /** Returns the public list of wrong fields: the first 200, and a last entry if there are more. */
  public List<FieldError> fieldErrors() {
    return new ArrayList<>(state.text().fieldErrors());
  }

  /**
   * Returns the tag of the language in which a message file gave the title or the public message.
   * It is null if none did, and outside the RENDER stage.
   */
  public @Nullable String language() {
    return state.language();
  }

  /**
   * Returns the members that handlers and the exception have added, in their order, as strings,
   * numbers, booleans, null, lists and maps. They are public, and are not masked. The map cannot be
   * changed.
   */
  public Map<String, @Nullable Object> members() {
    return state.members();
  }

  /**
   * Returns the response headers that rules, the exception and handlers have added so far. They are
   * not masked. The map ignores the case of names, and cannot be changed.
   */
  public Map<String, String> headers() {
    Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    copy.putAll(state.decisions().headers());
    return Collections.unmodifiableMap(copy);
  }

  /**
   * Returns up to four pieces of advice: the rule's or the exception's, then those of providers.
   * They can name internals, so show them to an HTTP caller only in {@link #debug} mode.
   */
  public List<Hint> hints() {
    return state.hints();
  }

  /**
   * Returns whether somebody foresaw this failure: it has a public message, or is logged without a
   * trace. A command writes a crash file only for a failure that was not expected.
   */
  public boolean expected() {
    return state.expected();
  }

  /** Returns who decided each field. */
  public List<Decision> trail() {
    return state.trail();
  }

  /**
   * Sets those of the rule's fields that are still open. A value out of range is ignored, and noted
   * in the log.
   *
   * @param fields called once, now
   * @throws IllegalStateException outside the CLASSIFY stage
   * @throws IllegalArgumentException if it calls {@code searchCauses}, {@code translate} or {@code
   *     compute}
   */
  public void decide(Consumer<Rule<Throwable>> fields) {
    require(state.stage() == Stage.CLASSIFY, "decide", "only in the CLASSIFY stage");
    RuleDefinition rule = new RuleDefinition();
    fields.accept(new Rule<>(rule));
    if (!rule.isPlain()) {
      throw new IllegalArgumentException(
          "searchCauses, translate and compute belong to the builder's rules; a handler can call replace");
    }
    rule.offerTo(state.decisions(), exception(), state.decider());
  }

  /**
   * Replaces the exception for the handlers and rules that follow. The original stays in the log.
   *
   * @throws IllegalStateException outside the CLASSIFY stage
   */
  public void replace(Throwable replacement) {
    require(state.stage() == Stage.CLASSIFY, "replace", "only in the CLASSIFY stage");
    state.replace(requireNonNull(replacement, "replacement"), state.decider());
  }

  /**
   * Hides, marks or comments on this incident's frames.
   *
   * @param filter runs after the builder's filters
   * @throws IllegalStateException once the stages have ended
   */
  public void filterFrames(FrameFilter filter) {
    requireOpen("filterFrames");
    state.facts().filterFrames(requireNonNull(filter, "filter"));
  }

  /**
   * Adds an HTTP response header, unless it is already set. One that cannot be sent is ignored, and
   * noted in the trail.
   *
   * @param name an HTTP token, with the limits of {@link Rule#header}
   * @param value at most 2,048 printable ASCII characters
   * @throws IllegalStateException once the stages have ended
   */
  public void addHeader(String name, String value) {
    requireOpen("addHeader");
    state.decisions().header(name, value, state.decider());
  }

  /**
   * Adds a member to the JSON or XML answer, and a variable to the page, unless it is already set.
   * It is public and is not masked.
   *
   * @param name any but {@code type}, {@code title}, {@code status}, {@code detail}, {@code
   *     instance}, {@code code}, {@code errors} and {@code debug}
   * @param value plain data, or an object that Jackson reads. All members together are cut at 2,000
   *     items, and at a depth of 8.
   * @throws IllegalArgumentException for the name of a standard member
   * @throws IllegalStateException once the stages have ended
   */
  public void addMember(String name, @Nullable Object value) {
    requireOpen("addMember");
    state.addMember(name, value);
  }

  /**
   * As {@link #addMember}, but takes the place of a member that is set, a standard one included.
   * Only the JSON or XML answer and the page change; the log, and {@link #code} and the like, do
   * not.
   *
   * @param name any but {@code status} and {@code debug}
   * @throws IllegalArgumentException for those two names
   * @throws IllegalStateException once the stages have ended
   */
  public void replaceMember(String name, @Nullable Object value) {
    requireOpen("replaceMember");
    state.replaceMember(name, value);
  }

  /**
   * Leaves an HTTP answer's body to the container's own error pages, as {@code
   * mishap.pages.container} does for a whole status. A redirect, a handler's body and the debug
   * page of a server error still win.
   *
   * @throws IllegalStateException once the stages have ended
   */
  public void leaveToContainer() {
    requireOpen("leaveToContainer");
    state.response().leaveToContainer();
  }

  /**
   * Chooses the language of the message files, unless a handler already has. By default it is the
   * request's {@code Accept-Language}, or a command's locale.
   *
   * @throws IllegalStateException outside the CLASSIFY stage
   */
  public void preferLanguage(Locale locale) {
    require(state.stage() == Stage.CLASSIFY, "preferLanguage", "only in the CLASSIFY stage");
    state.response().preferLanguage(requireNonNull(locale, "locale"));
  }

  /**
   * Adds a fact to the {@link #details}, for the log and reporters, unless the port or a handler
   * has given one of this name. It is masked, and the caller does not see it.
   *
   * @throws IllegalStateException outside the CLASSIFY stage
   */
  public void addDetail(String name, String value) {
    require(state.stage() == Stage.CLASSIFY, "addDetail", "only in the CLASSIFY stage");
    state.facts().addDetail(requireNonNull(name, "name"), requireNonNull(value, "value"));
  }

  /**
   * Returns true to the first who asks with this name, so that of several integrations only one
   * does a job. Whoever records the exception on a tracer's span claims {@code "span"}.
   *
   * @throws IllegalStateException after the stages have ended
   */
  public boolean claim(String job) {
    requireOpen("claim");
    return state.claim(job);
  }

  /**
   * Names the distributed trace of the failed work, unless a handler already has. The log entry
   * then has it as {@code traceId}, and the answer as that member and the header {@code Trace-Id}.
   *
   * @param traceId 1 to 128 letters, digits and dashes
   * @throws IllegalArgumentException for any other text
   * @throws IllegalStateException outside the CLASSIFY stage
   */
  public void setTraceId(String traceId) {
    require(state.stage() == Stage.CLASSIFY, "setTraceId", "only in the CLASSIFY stage");
    if (traceId.isEmpty() || traceId.length() > 128 || !Headers.isToken(traceId, "-")) {
      throw new IllegalArgumentException("A trace id must be 1 to 128 letters, digits and dashes");
    }
    state.setTraceId(traceId);
  }

  /**
   * Adds a table to the debug page, unless a handler has added one of this title.
   *
   * @param title any text
   * @param rows called in debug mode and for a {@link Sample}, and masked. If it throws, the table
   *     says so.
   * @throws IllegalStateException once the stages have ended
   */
  public void addTable(String title, Supplier<? extends Map<String, ?>> rows) {
    requireOpen("addTable");
    state.response().addTable(requireNonNull(title, "title"), requireNonNull(rows, "rows"));
  }

  /**
   * Supplies the whole body, unless a handler already has. To join {@code Accept} negotiation, use
   * {@link Mishap.Builder#format} instead.
   *
   * @param contentType at most 2,048 printable ASCII characters. A {@code text} type without a
   *     charset is given UTF-8's.
   * @param body sent as UTF-8, neither escaped nor masked
   * @throws IllegalArgumentException if the content type cannot be sent
   * @throws IllegalStateException once the stages have ended
   */
  public void respond(String contentType, String body) {
    requireOpen("respond");
    if (Headers.fault("Type", contentType) != null) {
      throw new IllegalArgumentException("The content type must be printable ASCII");
    }
    if (state.response().offerBody(contentType, body, IncidentResponse.Author.HANDLER)) {
      state.decisions().note("body", contentType, state.decider());
    }
  }

  private void requireOpen(String method) {
    require(state.stage() != null, method, "only until the stages have ended");
  }

  private static void require(boolean allowed, String method, String when) {
    if (!allowed) {
      throw new IllegalStateException("Incident." + method + " may be called " + when);
    }
  }
}
