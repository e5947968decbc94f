package dev.mishap.internal.incident;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Decision;
import dev.mishap.Format;
import dev.mishap.Incident;
import dev.mishap.Stage;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.text.FileWarning;
import dev.mishap.internal.work.Threads;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * One failure on its way through the stages: its facts, the decisions about it and the response.
 * The public {@link Incident} is a front for it. It belongs to the failing thread until it is
 * handed over, and is only read after that.
 */
public final class IncidentState {
  /** The names of the headers and members that an incident had at one moment. */
  public record Additions(Set<String> headers, Set<String> members) {}

  /** What a store is to do with an incident. */
  public enum Storage {
    NONE,
    ADD,
    AMEND
  }

  private final IncidentServices services;
  private final IncidentFacts facts;
  private final IncidentDecisions decisions = new IncidentDecisions();
  private final IncidentResponse response = new IncidentResponse();
  private final List<Consumer<IncidentState>> recipients = new ArrayList<>(0);
  private final Set<String> claimed = new HashSet<>();
  private final Instant time;
  private final String thread = Threads.name(Thread.currentThread());
  private String id;
  private Storage storage = Storage.NONE;
  private @Nullable Stage stage = Stage.CLASSIFY;
  private @Nullable Step running;
  private @Nullable Incident front;
  private @Nullable ChosenFormat format;
  private @Nullable Map<String, @Nullable Object> members;
  private PublicText.@Nullable Translation translation;
  private @Nullable PublicText text;
  private @Nullable List<Hint> hints;

  public IncidentState(
      IncidentServices services, FactSources sources, Throwable thrown, Channel channel) {
    this.services = services;
    this.facts = new IncidentFacts(sources, thrown, channel);
    this.time = sources.clock().instant();
    this.id = newId(time.toEpochMilli());
  }

  public IncidentFacts facts() {
    return facts;
  }

  public IncidentDecisions decisions() {
    return decisions;
  }

  public IncidentResponse response() {
    return response;
  }

  /** Returns the view that users' code is given. It is always the same object. */
  public Incident front() {
    if (front == null) {
      front = services.front(this);
    }
    return front;
  }

  public String id() {
    return id;
  }

  /** Takes the id under which the same throwable was logged at an earlier port. */
  public void continueAs(String earlierId) {
    id = earlierId;
  }

  public Storage storage() {
    return storage;
  }

  public void setStorage(Storage storage) {
    this.storage = storage;
  }

  public Instant time() {
    return time;
  }

  public boolean debug() {
    return facts.debug();
  }

  public String thread() {
    return facts.line(thread);
  }

  public Port port() {
    return facts.port();
  }

  /** Whether this incident's port has the trait. */
  public boolean portHas(Port.Trait trait) {
    return facts.port().has(trait);
  }

  public String origin() {
    return facts.name();
  }

  public Throwable exception() {
    return facts.exception();
  }

  public Failure failure() {
    return facts.snapshot().of(exception());
  }

  public String fingerprint() {
    return HexFormat.of().toHexDigits(facts.fingerprint().of(code()));
  }

  /** Tells apart the throws that share a fingerprint, such as two in one method. */
  public long throwKey() {
    return facts.fingerprint().withLines(code());
  }

  /** Puts the id of the work's distributed trace into the log entry and the answer, once. */
  public void setTraceId(String traceId) {
    if (facts.traceId() == null) {
      facts.setTraceId(traceId);
      addMember("traceId", traceId);
      decisions.header("Trace-Id", traceId, decider());
    }
  }

  public boolean claim(String job) {
    return claimed.add(job);
  }

  /** Whether the process ends because of this failure. */
  public boolean endsProcess() {
    return facts.endsProcess() || (response.quit() && portHas(Port.Trait.QUITS));
  }

  public int status() {
    return decisions.number(Field.STATUS, 500);
  }

  /** Returns the status that goes out, which a redirect changes. */
  public int sentStatus() {
    return redirect() != null ? 303 : status();
  }

  /** Returns where the caller is sent instead, or null. */
  public @Nullable String redirect() {
    String location = portHas(Port.Trait.SPEAKS_HTTP) ? decisions.text(Field.REDIRECT) : null;
    return location != null && facts.followsRedirects() ? location : null;
  }

  public int exitCode() {
    return decisions.number(Field.EXIT_CODE, 1);
  }

  public @Nullable String code() {
    return decisions.text(Field.CODE);
  }

  public String type() {
    return requireNonNullElse(decisions.text(Field.TYPE), "about:blank");
  }

  public Action action() {
    return decisions.get(Field.QUEUE) instanceof Action action ? action : Action.RETRY;
  }

  /** Whether the action is a retry that uses up no attempt. */
  public boolean outage() {
    return portHas(Port.Trait.RETRIES) && Field.Switch.OUTAGE.equals(decisions.get(Field.QUEUE));
  }

  public Level level() {
    return decisions.get(Field.LEVEL) instanceof Level level
        ? level
        : status() >= 500 ? Level.ERROR : Level.INFO;
  }

  /** Whether somebody foresaw this failure: it has a public message, or needs no trace. */
  public boolean expected() {
    boolean trace = decisions.get(Field.TRACE) instanceof Boolean flag ? flag : status() >= 500;
    return !trace || (decisions.get(Field.MESSAGE) != null && text().message() != null);
  }

  public List<Decision> trail() {
    return decisions.trail(facts);
  }

  public PublicText text() {
    PublicText current = text != null ? text : PublicText.of(this, translation);
    if (stage != Stage.CLASSIFY) {
      text = current;
    }
    return current;
  }

  public void translate(PublicText.@Nullable Translation replacement) {
    translation = replacement;
    text = null;
  }

  /** Returns the tag of the language that a message file gave the text in, or null. */
  public @Nullable String language() {
    return translation == null ? null : translation.language();
  }

  /** Returns what the message files have for field errors and for each {@link Sentence}. */
  public Map<String, String> words() {
    return translation == null ? Map.of() : translation.words();
  }

  /** Whether a rule or a message file gave the title, which is otherwise the status's phrase. */
  public boolean hasOwnTitle() {
    return decisions.get(Field.TITLE) != null
        || (translation != null && translation.title() != null);
  }

  /** Whether text for the status may stand for the failure. A console shows a bug as it is. */
  public boolean toldByStatus() {
    return portHas(Port.Trait.SPEAKS_HTTP) || (portHas(Port.Trait.OWN_USER) && expected());
  }

  public void addMember(String name, @Nullable Object value) {
    response.addMember(name, value);
    members = null;
  }

  public void replaceMember(String name, @Nullable Object value) {
    response.replaceMember(name, value);
    members = null;
  }

  /** Returns the added members as plain data. */
  public Map<String, @Nullable Object> members() {
    if (members == null) {
      members = facts.unmasked(response.rawMembers());
    }
    return members;
  }

  /** Notes what has been added so far. */
  public Additions additions() {
    return new Additions(
        new HashSet<>(decisions.headers().keySet()), new HashSet<>(response.rawMembers().keySet()));
  }

  /** Takes back the body, and the headers and members that were added since. */
  public void revertTo(Additions earlier) {
    decisions.keepOnlyHeaders(earlier.headers());
    response.keepOnlyMembers(earlier.members());
    response.dropBody();
    members = null;
  }

  public ChosenFormat chosenFormat() {
    if (format == null) {
      format = services.negotiate(this);
    }
    return format;
  }

  public void useFormat(ChosenFormat other) {
    format = other;
  }

  /** Returns the built-in format, which is the fall-back if an added one was chosen. */
  public Format format() {
    return chosenFormat().builtIn();
  }

  /** Synchronized, because several reporters may be the first to ask. */
  public synchronized List<Hint> hints() {
    List<Hint> current = hints != null ? hints : services.hints(this);
    if (stage != Stage.CLASSIFY) {
      hints = current;
    }
    return current;
  }

  /** Returns the stage that runs, or null once all have ended. */
  public @Nullable Stage stage() {
    return stage;
  }

  public void enter(@Nullable Stage next) {
    stage = next;
  }

  public void setRunning(@Nullable Step step) {
    running = step;
  }

  /** Returns whom the trail names for a change that users' code makes now. */
  public String decider() {
    return running == null ? "" : "handler: " + running.name();
  }

  public void replace(Throwable replacement, String by) {
    if (replacement != exception()) {
      decisions.note(
          "exception",
          exception().getClass().getName() + " became " + replacement.getClass().getName(),
          by);
      facts.replace(replacement);
    }
  }

  /** Reports that code which was asked about this incident failed. */
  public void fault(String culprit, Throwable thrown) {
    // Once the stages have ended, other threads may be reading the trail.
    if (stage != null) {
      decisions.note("failed", thrown.getClass().getName(), culprit);
    }
    // A rule need not cope with a dry run's made-up exception. But a broken file is read only once.
    if (!facts.dryRun() || thrown instanceof FileWarning || thrown instanceof IOException) {
      services.reportOwn(thrown, culprit + ", handling incident " + id);
    }
  }

  /** Names somebody who gets the incident once its stages have ended. */
  public void addRecipient(Consumer<IncidentState> recipient) {
    recipients.add(recipient);
  }

  /**
   * Gives the incident to its recipients, after making it independent of its thread, its port and
   * its caller's language.
   */
  public void handOver() {
    if (recipients.isEmpty()) {
      return;
    }
    format();
    members();
    facts.settle();
    translate(null);
    response.dropBody();
    for (Consumer<IncidentState> recipient : recipients) {
      recipient.accept(this);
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
