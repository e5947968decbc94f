package dev.mishap.worker.internal.attempt;

import dev.mishap.port.CauseChain;
import dev.mishap.worker.MessageGuard;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/**
 * Tells whether a handler failed because the worker's own thread was interrupted.
 *
 * <p>Throwing an InterruptedException clears the thread's flag, and many handlers wrap the
 * exception without setting the flag again. A handler may also pass on one from another thread.
 * Only the exception's frames tell the two apart, so this compares them with the worker's own
 * stack.
 */
final class Interruptions {
  private Interruptions() {}

  static boolean interruptsThisThread(Throwable thrown) {
    if (Thread.currentThread().isInterrupted()) {
      return true;
    }
    for (Throwable link : CauseChain.of(thrown)) {
      if (link instanceof ExecutionException || link instanceof CompletionException) {
        // A future's failure happened on the thread that ran its task.
        return false;
      }
      if (link instanceof InterruptedException) {
        List<StackTraceElement> frames = CauseChain.frames(link);
        return madeOnThisThread(frames) && (link == thrown || wasCaught(frames, thrown));
      }
    }
    return false;
  }

  /** Whether a blocking call threw it. The handler may instead have made it just to be a cause. */
  private static boolean wasCaught(List<StackTraceElement> frames, Throwable wrapper) {
    return frames.get(0).getClassName().startsWith("java.")
        || frames.size() > CauseChain.frames(wrapper).size();
  }

  /** Whether the outermost frames are those that called Mishap on this thread. */
  private static boolean madeOnThisThread(List<StackTraceElement> frames) {
    StackTraceElement[] own = new Throwable().getStackTrace();
    for (int i = own.length - 1, j = frames.size() - 1; i >= 0; i--, j--) {
      if (own[i].getClassName().equals(AttemptRunner.class.getName())
          || own[i].getClassName().equals(MessageGuard.class.getName())) {
        return true;
      }
      if (j < 0
          || !own[i].getClassName().equals(frames.get(j).getClassName())
          || !own[i].getMethodName().equals(frames.get(j).getMethodName())) {
        return false;
      }
    }
    return false;
  }
}
