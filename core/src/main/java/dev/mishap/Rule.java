package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.exception.FieldError;
import dev.mishap.internal.classify.RuleDefinition;
import dev.mishap.internal.incident.Field;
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
 *
 * @param <T> the type that the rule matches
 */
public final class Rule<T> {
  private final RuleDefinition definition;

  Rule(RuleDefinition definition) {
    this.definition = definition;
  }

  /** Sets the HTTP status, from 400 to 599. Retry and log level follow it unless they are set. */
  public Rule<T> status(int status) {
    return set(Field.STATUS, status);
  }

  /** Sets the exit code, from 1 to 255. */
  public Rule<T> exitCode(int exitCode) {
    return set(Field.EXIT_CODE, exitCode);
  }

  /** Sets the public error code: letters, digits, dots, dashes and underscores. */
  public Rule<T> code(String code) {
    return set(Field.CODE, code);
  }

  /** Sets the problem's {@code type} URI. The default is {@code about:blank}. */
  public Rule<T> type(String uri) {
    return set(Field.TYPE, uri);
  }

  /** Sets the public title. The default is the status's reason phrase. */
  public Rule<T> title(String title) {
    return set(Field.TITLE, title);
  }

  /** Sets the public message. An empty one hides what the exception would have shown. */
  public Rule<T> message(String message) {
    return set(Field.MESSAGE, message);
  }

  /** Makes the matched exception's own message public, with secrets masked. */
  public Rule<T> exposeMessage() {
    return set(Field.MESSAGE, Field.Switch.OWN_MESSAGE);
  }

  /** Sets the public list of wrong fields. */
  public Rule<T> fieldErrors(List<FieldError> errors) {
    return set(Field.ERRORS, List.copyOf(errors));
  }

  /** Says what to try, on the console and the debug page. */
  public Rule<T> hint(String hint) {
    return set(Field.HINT, hint);
  }

  /** Adds an HTTP response header. The value must be printable ASCII. */
  public Rule<T> header(String name, String value) {
    definition.header(requireNonNull(name, "name"), requireNonNull(value, "value"));
    return this;
  }

  /** Answers HTTP callers with a 303 to this location. */
  public Rule<T> redirect(String location) {
    return set(Field.REDIRECT, location);
  }

  /** Has the application's own servlet or view at this path write the HTML page. */
  public Rule<T> forward(String path) {
    return set(Field.FORWARD, path);
  }

  /** Says whether a queue message is retried before it is dead-lettered. */
  public Rule<T> retry(boolean retry) {
    return set(Field.QUEUE, retry ? Action.RETRY : Action.DEAD_LETTER);
  }

  /** Retries a queue message until it has had this many attempts in all. The default is 3. */
  public Rule<T> attempts(int attempts) {

    return set(Field.ATTEMPTS, attempts);
  }

  /** Sets the wait before the first retry (1 s), which doubles up to the longest (30 s). */
  public Rule<T> backoff(Duration first, Duration longest) {
    return set(Field.BACKOFF, first).set(Field.MAX_BACKOFF, longest);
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

  /** Sets the log level. The default is INFO below status 500, and ERROR from there. */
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

  /** Replaces the exception, and classifies the replacement. The original stays in the log. */
  @SuppressWarnings("unchecked") // A rule is only ever given a throwable that it matched.
  public Rule<T> translate(Function<? super T, ? extends Throwable> translator) {
    definition.translateWith(
        (Function<? super Throwable, ? extends Throwable>)
            requireNonNull(translator, "translator"));
    return this;
  }

  /** Sets further fields from each matched exception. Called by several threads at once. */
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
