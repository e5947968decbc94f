package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.exception.FieldError;
import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.PublicText;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.slf4j.event.Level;

/**
 * Says what an exception means. A field that the rule leaves alone is decided by the next rule, the
 * exception or the defaults.
 *
 * <pre>{@code
 * builder.on(OrderNotFound.class, rule -> rule.status(404).exitCode(66).exposeMessage());
 * }</pre>
 *
 * <p>Use a rule only inside the callback that receives it. A value out of range is refused by
 * {@link Mishap.Builder#build()}; one computed during a failure is ignored and noted in the log.
 * Each method throws {@link NullPointerException} for a null argument. Not thread-safe.
 *
 * @param <T> the type that the rule matches
 */
public final class Rule<T> {
  private final RuleDefinition definition;

  Rule(RuleDefinition definition) {
    this.definition = definition;
  }

  /**
   * Sets the HTTP status. Whether to retry, the log level and the trace follow it, unless a rule or
   * the exception says otherwise.
   *
   * @param status from 400 to 599; the default is 500
   */
  public Rule<T> status(int status) {
    return set(Field.STATUS, status);
  }

  /**
   * Sets the exit code of a command or of a process that the failure ends.
   *
   * @param exitCode from 1 to 255; the default is 1
   */
  public Rule<T> exitCode(int exitCode) {
    return set(Field.EXIT_CODE, exitCode);
  }

  /**
   * Sets the public error code. By default there is none.
   *
   * @param code 1 to 128 letters, digits, dots, dashes and underscores
   */
  public Rule<T> code(String code) {
    return set(Field.CODE, code);
  }

  /**
   * Sets the problem's {@code type}.
   *
   * @param uri a URI of at most 2,048 ASCII characters; the default is {@code about:blank}
   */
  public Rule<T> type(String uri) {
    return set(Field.TYPE, uri);
  }

  /**
   * Sets the public title. A message file's title wins over it.
   *
   * @param title any text, which is masked and made one line; the default is the status's phrase
   */
  public Rule<T> title(String title) {
    return set(Field.TITLE, title);
  }

  /**
   * Sets the public message. By default there is none, unless the exception has one.
   *
   * @param message any text, which is masked; an empty one hides what the exception would show
   */
  public Rule<T> message(String message) {
    return set(Field.MESSAGE, message);
  }

  /** Makes the matched exception's own message public, with secrets masked. */
  public Rule<T> exposeMessage() {
    return set(Field.MESSAGE, Field.Switch.OWN_MESSAGE);
  }

  /**
   * Sets the public list of wrong fields. By default it is the exception's, or empty.
   *
   * @param errors of any length; the caller is shown the first 200
   */
  public Rule<T> fieldErrors(List<FieldError> errors) {
    return set(Field.ERRORS, List.copyOf(errors));
  }

  /**
   * As {@link #fieldErrors(List)}, and gives each error a code in JSON and XML.
   *
   * @param errors of any length; the caller is shown the first 200
   * @param codes one for each error, such as {@code NotBlank}, or empty text for none
   * @throws IllegalArgumentException if the lists differ in length
   */
  public Rule<T> fieldErrors(List<FieldError> errors, List<String> codes) {
    if (errors.size() != codes.size()) {
      throw new IllegalArgumentException(
          "There are "
              + errors.size()
              + " field errors and "
              + codes.size()
              + " codes. Give an empty code to an error that has none.");
    }
    return set(Field.ERRORS, new PublicText.CodedErrors(List.copyOf(errors), List.copyOf(codes)));
  }

  /**
   * Says what to try, on the console and the debug page. By default the exception says.
   *
   * @param hint any text, which is masked and made one line
   */
  public Rule<T> hint(String hint) {
    return set(Field.HINT, hint);
  }

  /**
   * Adds an HTTP response header. It wins over Mishap's own of that name, but {@code Vary} is
   * joined.
   *
   * @param name an HTTP token, other than {@code Content-Type}, {@code Content-Length}, {@code
   *     Content-Encoding}, {@code Transfer-Encoding} and {@code Incident-Id}
   * @param value at most 2,048 printable ASCII characters
   */
  public Rule<T> header(String name, String value) {
    definition.header(requireNonNull(name, "name"), requireNonNull(value, "value"));
    return this;
  }

  /**
   * Answers HTTP callers with a 303 and no body. The failure is then logged at INFO by default.
   *
   * @param location a URI of at most 2,048 ASCII characters, which is sent as it is
   */
  public Rule<T> redirect(String location) {
    return set(Field.REDIRECT, location);
  }

  /**
   * Has the application's own servlet or view write the HTML page.
   *
   * @param path a path in the application that starts with {@code /}; the default is {@code
   *     mishap.pages.forward}
   */
  public Rule<T> forward(String path) {
    return set(Field.FORWARD, path);
  }

  /**
   * Says whether a queue message is retried before it is dead-lettered.
   *
   * @param retry by default true for 408, 429 and 5xx, and false for other statuses
   */
  public Rule<T> retry(boolean retry) {
    return set(Field.QUEUE, retry ? Action.RETRY : Action.DEAD_LETTER);
  }

  /**
   * Retries a queue message until it has had this many attempts in all.
   *
   * @param attempts at least 1; the default is {@code mishap.retry.attempts} (3)
   */
  public Rule<T> attempts(int attempts) {
    return set(Field.ATTEMPTS, attempts);
  }

  /**
   * Sets the waits between attempts. The wait doubles each time, less up to half at random.
   *
   * @param first from zero to under 13 days; the default is {@code mishap.retry.backoff} (1 s)
   * @param longest from zero to under 13 days; the default is {@code mishap.retry.max-backoff} (30
   *     s)
   */
  public Rule<T> backoff(Duration first, Duration longest) {
    return set(Field.BACKOFF, first).set(Field.MAX_BACKOFF, longest);
  }

  /**
   * Says that the failure is an outage: something that the handler needs is down, and the queue
   * message is not at fault. It uses up no attempt. The message is tried again, with waits that
   * grow to the longest back-off, for as long as {@code mishap.retry.outage-limit} allows. By
   * default that is for ever.
   */
  public Rule<T> outage() {
    return set(Field.QUEUE, Field.Switch.OUTAGE);
  }

  /**
   * Says that the failure is an {@linkplain #outage() outage}, until it has lasted this long. After
   * that it uses up attempts like any other.
   *
   * @param limit from zero, which means no limit, to under 13 days
   */
  public Rule<T> outage(Duration limit) {
    return outage().set(Field.OUTAGE_LIMIT, limit);
  }

  /** Acknowledges a queue message without handling it or keeping it. */
  public Rule<T> discard() {
    return set(Field.QUEUE, Action.DISCARD);
  }

  /** Stops the queue worker and leaves the message unacknowledged. */
  public Rule<T> stopWorker() {
    return set(Field.QUEUE, Action.STOP);
  }

  /** Says whether the failure is logged and reported at all. The default is true. */
  public Rule<T> log(boolean log) {
    return set(Field.LOG, log);
  }

  /**
   * Sets the log level. Reporters take only ERROR, unless they say otherwise.
   *
   * @param level by default INFO below status 500, and ERROR from there
   */
  public Rule<T> level(Level level) {
    return set(Field.LEVEL, level);
  }

  /** Says whether the log entry has a trace. By default it does from status 500. */
  public Rule<T> trace(boolean trace) {
    return set(Field.TRACE, trace);
  }

  /** Matches among the causes too, after every rule that matches the exception itself. */
  public Rule<T> searchCauses() {
    definition.searchCauses(true);
    return this;
  }

  /**
   * Replaces the exception, and classifies the replacement. The original stays in the log.
   *
   * @param translator called by several threads at once, and at most once for an incident. If it
   *     throws or returns null, that is logged and the original is classified.
   */
  @SuppressWarnings("unchecked") // A rule is only ever given a throwable that it matched.
  public Rule<T> translate(Function<? super T, ? extends Throwable> translator) {
    definition.translateWith(
        (Function<? super Throwable, ? extends Throwable>)
            requireNonNull(translator, "translator"));
    return this;
  }

  /**
   * Sets further fields from each matched exception. Fields that this rule sets itself win.
   *
   * @param computation called by several threads at once. If it throws, that is logged and what it
   *     set is ignored.
   */
  @SuppressWarnings("unchecked") // A rule is only ever given a throwable that it matched.
  public Rule<T> compute(BiConsumer<? super T, Rule<T>> computation) {
    Object given = requireNonNull(computation, "computation");
    definition.computeWith((BiConsumer<Throwable, Rule<Throwable>>) given);
    return this;
  }

  private Rule<T> set(Field field, Object value) {
    definition.set(field, value);
    return this;
  }
}
