package dev.mishap.port;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.internal.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class UnitOfWorkTest {
  private final Mishap mishap = Mishap.create();

  private record Step(Work work, Registration scope) {}

  @Property(tries = 100, seed = "2")
  void theLatestOpenStepCountsWhateverTheOrderAndThreadOfTheEnds(@ForAll long seed) {
    Random random = new Random(seed);
    List<UnitOfWork> requests = Stream.generate(() -> UnitOfWork.of(mishap)).limit(3).toList();
    List<Step> open = new ArrayList<>();
    for (int i = 0; i < 30 || !open.isEmpty(); i++) {
      if (i < 30 && (open.isEmpty() || random.nextBoolean())) {
        Registration scope = requests.get(random.nextInt(3)).enter();
        open.add(new Step(requireNonNull(Work.current()), scope));
      } else if (random.nextBoolean()) {
        open.remove(random.nextInt(open.size())).scope().close();
      } else {
        CompletableFuture.runAsync(open.remove(random.nextInt(open.size())).scope()::close).join();
      }
      assertThat(Work.current()).isSameAs(open.isEmpty() ? null : open.get(open.size() - 1).work());
    }
  }

  @Test
  void stepsOnSeveralThreadsAddUpAndOtherRequestsStayApart() {
    UnitOfWork first = UnitOfWork.of(mishap);
    UnitOfWork second = UnitOfWork.of(mishap);
    log(first, "one");
    log(second, "other");
    CompletableFuture.runAsync(() -> log(first, "two")).join();
    try (Registration step = first.enter()) {
      assertThat(Work.current().lines()).map(Supplier::get).containsExactly("one", "two");
    }
  }

  @Test
  void workThatWasBegunCanBeEndedOnAnotherThread() {
    CompletableFuture.runAsync(mishap.begin()::close).join();
    assertThat(Work.current()).isNull();
  }

  private static void log(UnitOfWork work, String line) {
    try (Registration step = work.enter()) {
      Work.current().addLine(() -> line, 10);
    }
  }
}
