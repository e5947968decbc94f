package dev.mishap.agent.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BudgetTest {
  private static final long SECOND = 1_000_000_000L;

  @Property(tries = 50, seed = "7")
  void aLoopGetsItsRatesAndLeavesAnotherPlaceItsOwn(
      @ForAll long start,
      @ForAll @IntRange(min = 16, max = 5000) int work,
      @ForAll @IntRange(min = 1, max = 20) int seconds) {
    Budget budget = new Budget(start);
    long spent = 0;
    long now = start;
    for (long passed = 0; passed < seconds * SECOND; passed += SECOND / 100) {
      now = start + passed;
      while (budget.allows(1, now)) {
        budget.spend(1, work, now);
        spent += work;
      }
    }
    long most =
        Budget.COMMON_BURST
            + Budget.OWN_BURST
            + seconds * (long) (Budget.COMMON_PER_SECOND + Budget.OWN_PER_SECOND);
    assertThat(spent).isBetween(most - 300, most + 2L * work);
    assertThat(budget.allows(2, now)).isTrue();
    assertThat(budget.allows(1, now + 60 * SECOND)).isTrue();
  }
}
