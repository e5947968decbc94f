package dev.mishap.inbox;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Pages;
import dev.mishap.Registration;
import dev.mishap.inbox.internal.access.Access;
import dev.mishap.inbox.internal.letters.LetterDesk;
import dev.mishap.inbox.internal.run.Recorder;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Bugs;
import dev.mishap.inbox.internal.store.Eraser;
import dev.mishap.inbox.internal.store.Events;
import dev.mishap.inbox.internal.store.Incidents;
import dev.mishap.inbox.internal.store.Removal;
import dev.mishap.inbox.internal.store.Samples;
import dev.mishap.inbox.internal.web.Site;
import dev.mishap.worker.DeadLetterQueue;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps every logged incident in a database, and groups the incidents into bugs.
 *
 * <pre>{@code
 * Inbox inbox = Inbox.create();
 * Mishap mishap = inbox.addTo(Mishap.builder()).build();
 *
 * Optional<StoredIncident> found = inbox.incident(idFromCustomer);
 * }</pre>
 *
 * <p>Mishap's HTTP ports serve its pages at {@code /_inbox}, to nobody until access is set up.
 *
 * <p>Thread-safe. Its settings are the Mishap's, and begin with {@code mishap.inbox}. It needs no
 * closing of its own: {@link Mishap#close()} and the end of the process write what it still holds.
 *
 * <p>The methods that read or change something wait for the database, and see this process's own
 * incidents at once. They throw {@link InboxException} if the database fails, and {@link
 * IllegalStateException} if no Mishap has been built with this inbox, or it is switched off.
 */
public final class Inbox {
  private final @Nullable DataSource dataSource;
  private final List<Consumer<BugEvent>> subscribers = new CopyOnWriteArrayList<>();
  private final List<Supplier<? extends Map<String, ? extends DeadLetterQueue<?>>>> queues =
      new CopyOnWriteArrayList<>();
  private volatile @Nullable Function<Pages.Visit, @Nullable String> allowed;
  private volatile @Nullable Recorder recorder;

  private Inbox(@Nullable DataSource dataSource) {
    this.dataSource = dataSource;
  }

  /** Returns an inbox on the database of {@code mishap.inbox.database.url}. */
  public static Inbox create() {
    return new Inbox(null);
  }

  /**
   * Returns an inbox that borrows its connections, and ignores {@code mishap.inbox.database}.
   *
   * @param dataSource for SQLite, PostgreSQL, MySQL or MariaDB. It is used only on the inbox's own
   *     threads, and so never in a transaction of the application's. It is not closed.
   */
  public static Inbox create(DataSource dataSource) {
    return new Inbox(requireNonNull(dataSource, "dataSource"));
  }

  /**
   * Makes the Mishap that this builder builds keep its incidents here. Its {@code build()} checks
   * the inbox's settings, but does not wait for the database.
   *
   * @return the same builder
   */
  public Mishap.Builder addTo(Mishap.Builder builder) {
    return builder.storeIn(
        host -> {
          Recorder opened = Recorder.start(host, dataSource, subscribers);
          LetterDesk desk = new LetterDesk(host, opened, this, this::deadLetters);
          opened.setPages(new Site(host, this, opened, new Access(host, () -> allowed), desk));
          recorder = opened;
          return opened;
        });
  }

  /**
   * Lets callers in to the pages, beside those who have {@code mishap.inbox.password} or {@code
   * mishap.inbox.role}. It takes the place of an earlier function.
   *
   * @param whoIsIt returns the caller's name for the history, or null to refuse. It is called for
   *     each request, after the application's own authentication, and by several threads at once.
   *     If it throws, that is logged, and the caller is not let in.
   */
  public Inbox allow(Function<Pages.Visit, @Nullable String> whoIsIt) {
    allowed = requireNonNull(whoIsIt, "whoIsIt");
    return this;
  }

  /**
   * Lets a bug's page count, replay and discard its letters in a queue of this application.
   *
   * @param name what the page calls it, such as the source's name. Of two the later wins.
   */
  public Inbox addDeadLetters(String name, DeadLetterQueue<?> queue) {
    Map<String, DeadLetterQueue<?>> one = Map.of(name, queue);
    return addDeadLetters(() -> one);
  }

  /**
   * The same, for queues that come and go.
   *
   * @param byName asked each time that a page needs the queues
   */
  public Inbox addDeadLetters(
      Supplier<? extends Map<String, ? extends DeadLetterQueue<?>>> byName) {
    queues.add(requireNonNull(byName, "byName"));
    return this;
  }

  private Map<String, DeadLetterQueue<?>> deadLetters() {
    Map<String, DeadLetterQueue<?>> all = new TreeMap<>();
    queues.forEach(each -> all.putAll(each.get()));
    return all;
  }

  /**
   * Tells code of each new and each regressed bug, as the webhook is told. Of several processes,
   * only the one that stored the incident tells its subscribers.
   *
   * @param subscriber called on a thread of the inbox's, one event at a time. If it throws, that is
   *     logged, and it is given the next event.
   */
  public Registration subscribe(Consumer<BugEvent> subscriber) {
    subscribers.add(requireNonNull(subscriber, "subscriber"));
    return () -> subscribers.remove(subscriber);
  }

  /**
   * Finds an incident of any application.
   *
   * @param id in either case, with or without {@code urn:uuid:}. Any other text finds nothing.
   */
  public Optional<StoredIncident> incident(String id) {
    return read(session -> Incidents.byId(session, id));
  }

  /** Lists incidents, newest first. */
  public List<StoredIncident> incidents(IncidentQuery query) {
    return read(session -> Incidents.find(session, query.search()));
  }

  /**
   * Returns the incident's own sample, or else its bug's nearest in time, from the same release if
   * there is one. It is empty if the bug has no sample left.
   */
  public Optional<NearestSample> sample(StoredIncident incident) {
    return read(session -> Samples.nearest(session, incident));
  }

  /** Finds a bug, such as that of a {@link StoredIncident}. */
  public Optional<Bug> bug(String application, String fingerprint) {
    return bugs(BugQuery.all().application(application).fingerprint(fingerprint)).stream()
        .findFirst();
  }

  /** Lists bugs. */
  public List<Bug> bugs(BugQuery query) {
    return read(
        session -> Bugs.find(session, query.where(), query.order(), query.offset(), query.limit()));
  }

  /** Returns how many bugs a query has on all of its pages. */
  public long count(BugQuery query) {
    return read(session -> Bugs.count(session, query.where()));
  }

  /** Returns a bug's counts by the start of their hour, oldest first, within the retention. */
  public Map<Instant, Long> countsByHour(Bug bug) {
    return countsByHour(List.of(bug), Instant.EPOCH).getOrDefault(bug, Map.of());
  }

  /** Returns the same for several bugs at once, from a time on. */
  public Map<Bug, Map<Instant, Long>> countsByHour(List<Bug> bugs, Instant since) {
    return read(session -> Bugs.countsByHour(session, bugs, since));
  }

  /** Returns a bug's counts by release, in the order in which the releases were first seen. */
  public List<ReleaseCount> countsByRelease(Bug bug) {
    return read(session -> Bugs.countsByRelease(session, bug));
  }

  /** Returns a bug's history, oldest first. */
  public List<BugEvent> history(Bug bug) {
    return read(session -> Events.history(session, bug));
  }

  /** Returns each application's releases that have had an incident, newest first. */
  public Map<String, List<String>> releases() {
    return read(Bugs::releases);
  }

  /**
   * Marks a bug as fixed. It regresses if it occurs in a release that has had no incident so far,
   * or, in an application without a version, if it occurs again at all.
   *
   * @param by who did it, for the history
   * @return false if the bug is no longer there
   */
  public boolean resolve(Bug bug, String by) {
    return change(bug, BugEvent.Kind.RESOLVED, Bug.State.RESOLVED, by);
  }

  /**
   * Keeps a bug from being announced. Its incidents are still counted and kept.
   *
   * @param by who did it, for the history
   * @return false if the bug is no longer there
   */
  public boolean mute(Bug bug, String by) {
    return change(bug, BugEvent.Kind.MUTED, Bug.State.MUTED, by);
  }

  /**
   * Makes a bug open again, and announces nothing.
   *
   * @param by who did it, for the history
   * @return false if the bug is no longer there
   */
  public boolean reopen(Bug bug, String by) {
    return change(bug, BugEvent.Kind.REOPENED, Bug.State.OPEN, by);
  }

  /**
   * Deletes a bug with its incidents, samples and history. If it occurs again, it is a new bug.
   *
   * @return false if the bug is no longer there
   */
  public boolean delete(Bug bug) {
    return ask(true, database -> Removal.deleteBug(database, bug));
  }

  /**
   * Deletes a user's incidents and their samples, in all applications. It also deletes those
   * without a user that have the same trace, or that are their upstream incidents, and takes the
   * name out of the bugs' histories. The counts stay.
   *
   * @return how many incidents were deleted
   */
  public long eraseUser(String name) {
    return ask(true, database -> Eraser.eraseUser(database, name));
  }

  /**
   * Deletes each incident whose message, origin, user or sample has a text in it, in any case, such
   * as a mail address in a queue's message. It reads the whole database. The counts stay.
   *
   * @param text at least three characters long
   * @return how many incidents were deleted
   */
  public long eraseText(String text) {
    if (text.strip().length() < 3) {
      throw new IllegalArgumentException(
          "A text to erase must have at least three characters, or it would match nearly all");
    }
    return ask(true, database -> Eraser.eraseText(database, text));
  }

  private boolean change(Bug bug, BugEvent.Kind kind, Bug.State state, String by) {
    requireNonNull(by, "by");
    long now = recorder().clock().millis();
    return ask(
        false,
        database -> database.write(session -> Events.change(session, bug, kind, state, by, now)));
  }

  private <T> T read(Database.Work<T> work) {
    return ask(false, database -> database.read(work));
  }

  private <T> T ask(boolean deletes, Recorder.Request<T> request) {
    Recorder running = recorder();
    try {
      return running.ask(deletes, request);
    } catch (SQLException e) {
      throw new InboxException(running.describe(e), e);
    }
  }

  private Recorder recorder() {
    Recorder running = recorder;
    if (running == null) {
      throw new IllegalStateException(
          "This inbox is not running. Either mishap.inbox.enabled is false, or the builder that was"
              + " given to addTo has not built its Mishap yet.");
    }
    return running;
  }
}
