package dev.mishap.junit;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.Problem;
import dev.mishap.Registration;
import dev.mishap.Stage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * One test's Mishap and its incidents. It also tracks the background failures and deprecations that
 * the test has not yet expected.
 */
final class Recording {
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);

  final Mishap mishap;
  private final Path crashFiles = Files.createTempDirectory("mishap-test");
  private final Registration installed;
  private final List<Incident> incidents = new ArrayList<>();
  private final List<Throwable> unnoticed = new ArrayList<>();
  private final Set<Throwable> known = Collections.newSetFromMap(new IdentityHashMap<>());

  Recording(Mishap.Builder builder) throws IOException {
    // CLASSIFY, because it is the one stage that no failure skips.
    mishap =
        builder
            .set("mishap.exit.on", "never")
            .set("mishap.exit.reserve", "0")
            .set("mishap.crash.folder", crashFiles.toString())
            .push(Stage.CLASSIFY, this::record)
            .build();
    installed = mishap.install();
  }

  private synchronized Flow record(Incident incident) {
    incidents.add(incident);
    boolean background =
        incident.kind() == Channel.Kind.THREAD || incident.kind() == Channel.Kind.TASK;
    boolean deprecation =
        incident.exception() instanceof Problem problem
            && problem.severity() == Problem.Severity.DEPRECATION;
    if ((background || deprecation) && known.add(incident.exception())) {
      unnoticed.add(incident.exception());
      notifyAll();
    }
    return Flow.CONTINUE;
  }

  synchronized List<Incident> incidents() {
    return List.copyOf(incidents);
  }

  synchronized Throwable expect(String what, Predicate<Throwable> test) {
    for (long deadline = System.nanoTime() + PATIENCE; deadline - System.nanoTime() > 0; ) {
      for (int i = 0; i < unnoticed.size(); i++) {
        if (test.test(unnoticed.get(i))) {
          return unnoticed.remove(i);
        }
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
    }
    throw new AssertionError(
        "Expected "
            + what
            + ", but there was "
            + (unnoticed.isEmpty() ? "none" : "only " + unnoticed));
  }

  void finish() throws IOException {
    installed.close();
    mishap.flush();
    for (File file : requireNonNull(crashFiles.toFile().listFiles())) {
      Files.delete(file.toPath());
    }
    Files.delete(crashFiles);
    failIfUnnoticed();
  }

  private synchronized void failIfUnnoticed() {
    if (!unnoticed.isEmpty()) {
      Throwable first = unnoticed.get(0);
      AssertionError failure =
          new AssertionError(
              first instanceof Problem problem
                  ? "A deprecation was raised at "
                      + problem.site()
                      + ". Fix it, or call expectDeprecation."
                  : "A background thread or task failed. Fix it, or call expectBackgroundFailure.",
              first);
      unnoticed.stream().skip(1).forEach(failure::addSuppressed);
      throw failure;
    }
  }
}
