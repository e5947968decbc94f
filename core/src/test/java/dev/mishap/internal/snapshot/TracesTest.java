package dev.mishap.internal.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TracesTest {
  private static final Traces TRACES = new Traces(name -> name.contains("TracesTest"));

  static {
    for (int i = 0; i < Traces.READS_BEFORE_REMEMBERING; i++) {
      TRACES.of(new Throwable());
    }
  }

  /** Each flag chooses the line of one call. */
  private static Throwable madeBy(List<Boolean> path, int step) {
    if (step == path.size()) {
      return new IllegalStateException();
    } else if (path.get(step)) {
      return madeBy(path, step + 1);
    }
    Supplier<Throwable> other = () -> madeBy(path, step + 1);
    return step % 3 == 0 ? other.get() : madeBy(path, step + 1);
  }

  @Property(tries = 200, seed = "5")
  void aTraceIsAlwaysTheThrowablesOwnWhereverTwoPathsDiffer(
      @ForAll @Size(min = 1, max = 120) List<Boolean> given) {
    List<Boolean> path = new ArrayList<>(given);
    for (int round = 0; round < 8; round++) {
      Throwable thrown = madeBy(path, 0);
      assertThat(TRACES.of(thrown).frames()).isEqualTo(thrown.getStackTrace());
      int step = round * 37 % path.size();
      path.set(step, path.get(step) ^ (round % 2 == 1));
    }
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_22)
  void aRepeatIsTakenFromMemoryUnlessItsFramesWereSetOrAreItsOwn() {
    StackTraceElement[] remote = {new StackTraceElement("a.B", "c", "B.java", 1)};
    StackTraceElement[][] read = new StackTraceElement[4][];
    for (int i = 0; i < read.length; i++) {
      Own thrown = new Own();
      Throwable plain = new Throwable();
      if (i == 2) {
        plain.setStackTrace(remote);
      }
      thrown.frames = i == 3 ? remote : new StackTraceElement[0];
      read[i] = TRACES.of(plain).frames();
      assertThat(TRACES.of(thrown).frames()).isEqualTo(thrown.frames);
    }
    assertThat(read[1]).isSameAs(read[0]);
    assertThat(read[2]).isEqualTo(remote);
  }

  @Property(tries = 100, seed = "6")
  void aRememberedTraceHasTheSiteOfOneThatIsReadAfresh(
      @ForAll @Size(min = 1, max = 40) List<Boolean> path) {
    for (int round = 0; round < 3; round++) {
      Throwable thrown = madeBy(path, 0);
      ThrowSite remembered = TRACES.of(thrown).site();
      assertThat(remembered)
          .usingRecursiveComparison()
          .isEqualTo(new Traces(TRACES.application()).of(thrown).site());
    }
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void noJdkWarnsOfIt(String jdk) throws Exception {
    assertThat(new ChildJvm(TracesTest.class).on(jdk).run())
        .isEqualTo(new ChildJvm.Result(0, "main", ""));
  }

  public static void main(String[] args) {
    System.out.print(TRACES.of(new Throwable()).frames()[0].getMethodName());
  }

  private static final class Own extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private StackTraceElement[] frames;

    @Override
    public StackTraceElement[] getStackTrace() {
      return frames;
    }
  }
}
