package dev.mishap.worker.internal.attempt;

import dev.mishap.worker.MessageGuard;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Reads what a handler or a broker's client threw. */
public final class Thrown {
  private static final int MOST_CAUSES = 64;

  private Thrown() {}

  /** Returns a throwable and its causes, as far as they can be read. */
  public static List<Throwable> chain(@Nullable Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    try {
      for (Throwable link = thrown; link != null && chain.size() < MOST_CAUSES; ) {
        chain.add(link);
        link = link.getCause();
      }
    } catch (Throwable unreadable) {
      // Then the chain ends here.
    }
    return chain;
  }

  static boolean byTheJvm(Throwable thrown) {
    return thrown instanceof VirtualMachineError
        || chain(thrown).stream().anyMatch(VirtualMachineError.class::isInstance);
  }

  /**
   * Throwing an InterruptedException clears the thread's flag, and many handlers wrap it without
   * setting the flag again. Only its trace then tells this thread's from that of another.
   */
  static boolean interruptsThisThread(Throwable thrown) {
    if (Thread.currentThread().isInterrupted()) {
      return true;
    }
    try {
      for (Throwable link : chain(thrown)) {
        if (link instanceof ExecutionException || link instanceof CompletionException) {
          return false;
        }
        if (link instanceof InterruptedException) {
          StackTraceElement[] trace = link.getStackTrace();
          return madeOnThisThread(trace) && (link == thrown || wasCaught(trace, thrown));
        }
      }
    } catch (Throwable unreadable) {
      // Then it is a failure like any other.
    }
    return false;
  }

  /** Whether it came out of a call that blocked, rather than being made to describe something. */
  private static boolean wasCaught(StackTraceElement[] trace, Throwable wrapper) {
    return trace[0].getClassName().startsWith("java.")
        || trace.length > wrapper.getStackTrace().length;
  }

  /** Whether the trace ends with the frames that called Mishap on this thread. */
  private static boolean madeOnThisThread(StackTraceElement[] trace) {
    StackTraceElement[] own = new Throwable().getStackTrace();
    for (int i = own.length - 1, j = trace.length - 1; i >= 0; i--, j--) {
      if (own[i].getClassName().equals(AttemptRunner.class.getName())
          || own[i].getClassName().equals(MessageGuard.class.getName())) {
        return true;
      }
      if (j < 0
          || !own[i].getClassName().equals(trace[j].getClassName())
          || !own[i].getMethodName().equals(trace[j].getMethodName())) {
        return false;
      }
    }
    return false;
  }
}
