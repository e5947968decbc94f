package dev.mishap.concurrent;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.work.Lineage;
import dev.mishap.internal.work.Slf4j;
import dev.mishap.internal.work.Threads;
import dev.mishap.internal.work.Work;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.nio.channels.ClosedByInterruptException;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** What a task takes along from the thread that submits it. */
final class Submission {
  private final @Nullable Map<String, String> mdc = Slf4j.mdc();
  private final @Nullable Lineage lineage = Work.currentLineage();
  private final Mishap mishap;

  Submission(Mishap mishap) {
    this.mishap = mishap;
  }

  Registration enter() {
    Map<String, String> before = Slf4j.mdc();
    Slf4j.setMdc(mdc);
    Registration work = Work.begin(lineage);
    return () -> {
      work.close();
      Slf4j.setMdc(before);
    };
  }

  /** Returns STOP if the task should not run again. */
  Action report(Throwable thrown) {
    if (!(thrown instanceof Error) && isCancellation(thrown)) {
      return Action.STOP;
    }
    Outcome outcome =
        mishap.handle(
            thrown,
            Channel.of(
                Channel.Kind.TASK, "a task on thread " + Threads.name(Thread.currentThread())));
    if (outcome.quit()) {
      mishap.beginExit(outcome.exitCode());
      return Action.STOP;
    }
    return outcome.action();
  }

  private static boolean isCancellation(Throwable thrown) {
    boolean interrupted = Thread.currentThread().isInterrupted();
    return Causes.unwrap(thrown) instanceof CancellationException
        || Causes.chain(thrown).stream()
            .anyMatch(
                link ->
                    link instanceof InterruptedException
                        || link instanceof ClosedByInterruptException
                        || (interrupted
                            && (link instanceof InterruptedIOException
                                || link instanceof SocketException)));
  }
}
