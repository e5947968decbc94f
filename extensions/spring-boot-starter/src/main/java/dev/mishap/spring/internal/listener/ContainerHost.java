package dev.mishap.spring.internal.listener;

import dev.mishap.worker.MessageHost;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Lets a guard, which applies the rules to a message, watch and stop a listener container.
 *
 * @param stopperWaits whether the stopper returns only once the listeners have
 */
public record ContainerHost(BooleanSupplier running, Runnable stopper, boolean stopperWaits)
    implements MessageHost {
  private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  @Override
  public boolean isRunning() {
    return running.getAsBoolean();
  }

  /**
   * A container that stops waits for its listeners, so another thread asks it. This one waits until
   * it has been asked, or it would get the same message again.
   */
  @Override
  public void stop() {
    Thread asking = new Thread(stopper, "mishap-listener-stop");
    asking.start();
    long deadline = System.nanoTime() + STOP_NANOS;
    // Kafka's container says that it has stopped before it tells its consumers.
    while ((isRunning() || (!stopperWaits && asking.isAlive()))
        && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(CHECK_NANOS);
    }
  }
}
