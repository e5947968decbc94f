package dev.mishap.inbox.internal.run;

import dev.mishap.Incident;
import dev.mishap.IncidentStore;
import dev.mishap.Pages;
import dev.mishap.Sample;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.internal.announce.Announcer;
import dev.mishap.inbox.internal.announce.SubscriberJob;
import dev.mishap.inbox.internal.announce.Webhook;
import dev.mishap.inbox.internal.announce.WebhookJob;
import dev.mishap.inbox.internal.backlog.Backlog;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Application;
import dev.mishap.inbox.internal.thread.Repeater;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The inbox of one Mishap: its backlog, its database and the threads between them. */
public final class Recorder implements IncidentStore {
  /** A command has ended by then, and a service has started. */
  private static final Duration FIRST_CONTACT = Duration.ofSeconds(10);

  private static final Duration WAIT_BEFORE_READING = Duration.ofSeconds(2);
  private static final Duration WAIT_BEFORE_DELETING = Duration.ofSeconds(30);
  private static final int ATTEMPTS = 3;

  /** What a caller wants of the database. */
  public interface Request<T> {
    T run(Database database) throws SQLException;
  }

  private final IncidentStore.Host host;
  private final boolean borrowsConnections;
  private final Database database;
  private final Backlog backlog;
  private final Troubles troubles;
  private final Leftovers leftovers;
  private final Announcer announcer;
  private final WriterJob job;
  private final Repeater writer;
  private final Application application;
  private volatile @Nullable Pages pages;

  /** A mark in the backlog that a reader has waited for in vain. Others need not do so again. */
  private volatile long overdue;

  private Recorder(
      IncidentStore.Host host,
      @Nullable DataSource dataSource,
      List<Consumer<BugEvent>> subscribers) {
    this.host = host;
    this.borrowsConnections = dataSource != null;
    this.database = dataSource != null ? new Database(dataSource) : InboxSettings.database(host);
    this.application = InboxSettings.application(host);
    Webhook webhook = InboxSettings.webhook(host);
    this.backlog = new Backlog(InboxSettings.backlogBytes(host));
    this.troubles = new Troubles(host, database, backlog);
    this.leftovers = new Leftovers(database, troubles);
    this.announcer =
        new Announcer(
            host,
            new SubscriberJob(host, database, subscribers),
            webhook == null ? null : new WebhookJob(host, database, application.name(), webhook));
    this.job =
        new WriterJob(database, backlog, leftovers, announcer, troubles, application, host.clock());
    this.writer = new Repeater(host, "mishap-inbox", job);
  }

  /**
   * Checks the settings, and leaves the database to a thread. That thread looks at it even if
   * nothing fails, to prune it, and so that the log tells of a wrong URL before it matters.
   *
   * @throws IllegalArgumentException for a wrong setting
   */
  public static Recorder start(
      IncidentStore.Host host,
      @Nullable DataSource dataSource,
      List<Consumer<BugEvent>> subscribers) {
    Recorder recorder = new Recorder(host, dataSource, subscribers);
    recorder.writer.wakeAfter(FIRST_CONTACT);
    return recorder;
  }

  @Override
  public void add(Incident incident, Supplier<Sample> sample) {
    backlog.add(incident, sample, writer::wake);
  }

  @Override
  public void amend(Incident incident, Supplier<Sample> sample) {
    backlog.amend(incident, sample, writer::wake);
  }

  @Override
  public boolean flush(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    if (catchUp(deadline, false)) {
      rest(deadline);
      return true;
    }
    // The process may be about to end. If it is not, the writer goes on, and finds the file.
    troubles.sayLosses();
    return leftovers.save(backlog, application) && backlog.waiting() == 0;
  }

  @Override
  public void close(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    job.stopPasses();
    if (!catchUp(deadline, false)) {
      boolean unused = leftovers.save(backlog, application);
      troubles.sayUnwritten();
    }
    rest(deadline);
  }

  private void rest(long deadline) {
    troubles.sayLosses();
    writer.retire(deadline);
    announcer.finish(deadline);
    database.disconnect();
  }

  /**
   * Returns whether all that was added before the call is written.
   *
   * @param withLeftovers whether to wait for what ended processes have left in files too
   */
  private boolean catchUp(long deadline, boolean withLeftovers) {
    long mark = backlog.mark();
    BooleanSupplier done = () -> backlog.isWritten(mark) && !(withLeftovers && leftovers.exist());
    int failed = 0;
    while (!done.getAsBoolean() && failed < ATTEMPTS && writer.runNow(deadline)) {
      failed += troubles.failures() > 0 ? 1 : 0;
    }
    return done.getAsBoolean();
  }

  /**
   * Runs a caller's request, after the incidents that wait in this process have been written.
   *
   * @param deletes whether it must fail if they cannot be, since they would come back afterwards
   */
  public <T> T ask(boolean deletes, Request<T> request) throws SQLException {
    if (deletes && !catchUp(System.nanoTime() + WAIT_BEFORE_DELETING.toNanos(), true)) {
      throw new SQLException("It takes no writes, so incidents wait that may have to be deleted");
    }
    if (!deletes
        && troubles.failures() == 0
        && backlog.isWritten(overdue)
        && !catchUp(System.nanoTime() + WAIT_BEFORE_READING.toNanos(), true)) {
      overdue = backlog.mark();
    }
    // The writer closes the connection that this leaves open.
    writer.wakeAfter(FIRST_CONTACT);
    return borrowsConnections ? aside(request) : request.run(database);
  }

  /**
   * On the caller's thread, a DataSource may give out the connection of the caller's transaction.
   */
  private <T> T aside(Request<T> request) throws SQLException {
    FutureTask<T> task = new FutureTask<>(() -> request.run(database));
    host.newThread("mishap-inbox-request", task).start();
    try {
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof SQLException sql ? sql : new SQLException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SQLException("The caller was interrupted while it waited", e);
    }
  }

  /** Runs one transaction for a caller. */
  public <T> T write(Database.Work<T> work) throws SQLException {
    return ask(false, same -> same.write(work));
  }

  public Application application() {
    return application;
  }

  /** Is called once, before Mishap asks for them. */
  public void setPages(Pages pages) {
    this.pages = pages;
  }

  @Override
  public @Nullable Pages pages() {
    return pages;
  }

  public Clock clock() {
    return host.clock();
  }

  /** Says which database has failed, and how. */
  public String describe(SQLException e) {
    return troubles.describe(e);
  }
}
