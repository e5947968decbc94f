package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One throwable that stands for several failures. */
class SharedThrowablesTest {
  @SuppressWarnings("StaticAssignmentOfThrowable") // That is the case under test.
  private static final RuntimeException CONSTANT = new IllegalStateException("closed");

  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void constantThatAThreadReportsAndARequestThrowsIsTwoIncidents() {
    Mishap mishap = Mishap.create();
    String first = CompletableFuture.supplyAsync(() -> mishap.report(CONSTANT)).join();
    try (Registration request = mishap.begin()) {
      String second = mishap.handle(CONSTANT, Http.JSON).id();
      assertThat(log.messages()).map(Fixtures::idIn).containsExactly(first, second);
      assertThat(second).isNotEqualTo(first);
    }
  }

  @Test
  void compiledCodesOneNullPointerExceptionIsAnIncidentEachTime() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Hot.class)
            .option("-XX:TieredStopAtLevel=4", "-XX:-TieredCompilation", "-Xbatch")
            .without("logback")
            .run();
    assertThat(result.out().lines()).hasSize(4).doesNotHaveDuplicates();
    assertThat(result.err()).contains(result.out().lines().toList());
  }

  static class Hot {
    static String absent;

    static Throwable fail() {
      try {
        return new AssertionError(absent.length());
      } catch (RuntimeException e) {
        return e;
      }
    }

    public static void main(String[] args) {
      while (fail().getStackTrace().length > 0) {
        Thread.onSpinWait();
      }
      Mishap mishap = Mishap.create();
      CompletableFuture.runAsync(() -> System.out.println(mishap.report(fail()))).join();
      try (Registration request = mishap.begin()) {
        System.out.println(mishap.handle(fail(), Http.JSON).id());
      }
      try (Registration job = mishap.begin()) {
        System.out.println(mishap.report(fail()));
        System.out.println(mishap.report(fail()));
      }
    }
  }
}
