package dev.mishap.worker.internal.kafka.poll;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrashMarkerTest {
  private static final int RECORDS = 300;

  /** Owners come and go, commit in the background by chance, and now and then hand over. */
  @Property(seed = "14", tries = 500)
  void onlyKillersAreGivenUpAndEachCostsFourCrashesAtMost(
      @ForAll @Size(max = 5) Set<@IntRange(max = RECORDS - 1) Integer> killers,
      @ForAll @IntRange(min = 1, max = 80) int batch,
      @ForAll long seed) {
    Random random = new Random(seed);
    Set<Integer> givenUp = new TreeSet<>();
    int committed = 0;
    String metadata = "";
    int crashes = 0;
    while (committed < RECORDS) {
      CrashMarker marker = new CrashMarker(committed, metadata, false);
      for (int offset = committed; ; offset++) {
        if (offset == RECORDS || random.nextInt(100) == 0) {
          marker.leave();
          committed = offset;
          metadata = marker.metadata(offset);
          break;
        }
        if (marker.isKiller(offset)) {
          givenUp.add(offset);
          continue;
        }
        boolean marks = !marker.covers(offset);
        if (marks) {
          marker.begin(offset, offset + (long) batch, 0);
        }
        if (marks || random.nextInt(40) == 0) {
          committed = offset;
          metadata = marker.metadata(offset);
          marker.committed();
        }
        if (killers.contains(offset)) {
          assertThat(++crashes).isLessThanOrEqualTo(4 * killers.size());
          break;
        }
      }
    }
    assertThat(givenUp).isEqualTo(killers);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "another client's", "mishap:9:1:busy", "mishap:3:99999999999999999999:busy"})
  void otherMetadataCountsAsNone(String metadata) {
    assertThat(new CrashMarker(7, metadata, false).metadata(7)).isEqualTo("mishap:0:0:busy");
  }
}
