package dev.mishap.worker.internal.lifecycle;

import java.util.Arrays;

/** Looks at the stack of a worker's thread, from another thread. */
final class WorkerStack {
  private WorkerStack() {}

  /** Whether the thread has called {@link Runtime#exit}, and so waits for the shutdown hooks. */
  static boolean isExiting(Thread worker) {
    return Arrays.stream(worker.getStackTrace())
        .anyMatch(
            frame ->
                frame.getClassName().equals(Runtime.class.getName())
                    && frame.getMethodName().equals("exit"));
  }

  /** Gives an exception the thread's frames, so that its log entry shows where the thread is. */
  static void copyTo(Throwable exception, Thread worker) {
    exception.setStackTrace(worker.getStackTrace());
  }
}
