package dev.mishap.spring.internal.listener;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ContainerHostTest {
  @Test
  void stopReturnsOnlyOnceTheContainerHasToldItsConsumers() {
    AtomicBoolean container = new AtomicBoolean(true);
    AtomicBoolean consumer = new AtomicBoolean(true);
    Runnable slowStop =
        () -> {
          container.set(false);
          CompletableFuture.runAsync(
                  () -> consumer.set(false),
                  CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS))
              .join();
        };

    new ContainerHost(container::get, slowStop, false).stop();

    assertThat(consumer).isFalse();
  }
}
