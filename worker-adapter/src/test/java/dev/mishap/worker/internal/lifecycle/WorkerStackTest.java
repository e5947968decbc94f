package dev.mishap.worker.internal.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import org.junit.jupiter.api.Test;

class WorkerStackTest {
  @Test
  void shutdownHookTellsTheThreadThatCalledExitFromAnother() throws Exception {
    assertThat(new ChildJvm(Exits.class).run().out()).isEqualTo("true false");
  }

  static class Exits {
    public static void main(String[] args) {
      Thread main = Thread.currentThread();
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () ->
                      System.out.print(
                          WorkerStack.isExiting(main)
                              + " "
                              + WorkerStack.isExiting(Thread.currentThread()))));
      System.exit(0);
    }
  }
}
