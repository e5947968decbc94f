package dev.mishap.worker.internal.log;

import java.util.concurrent.atomic.AtomicBoolean;

/** A warning that is logged only the first time that it applies. Thread-safe. */
public final class OneTimeWarning {
  private final AtomicBoolean logged = new AtomicBoolean();

  public void log(String text) {
    if (!logged.getAndSet(true)) {
      WorkerLog.warn(text);
    }
  }
}
