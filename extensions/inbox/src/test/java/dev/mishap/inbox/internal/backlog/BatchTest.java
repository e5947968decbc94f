package dev.mishap.inbox.internal.backlog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BatchTest {
  private static final int LIMIT = 128 * 1024;

  @Property(tries = 100, seed = "28")
  void anyStormStaysWithinTheLimitAndEachIncidentIsAccountedFor(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 400) int bugs) throws IOException {
    Random random = new Random(seed);
    Batch batch = new Batch("w", 1, LIMIT);
    List<SampledRow> firsts = new ArrayList<>();
    int incidents = random.nextInt(3_000);
    for (int i = 0; i < incidents; i++) {
      String fingerprint = "f" + random.nextInt(bugs);
      String message = "m".repeat(random.nextInt(250));
      Row row = new Row("id" + i, fingerprint, 1, "GET /", 500, null, message, "ada", null, null);
      SampledRow sample = new SampledRow(row, "", "j".repeat(random.nextInt(3_000)));
      boolean first = !batch.tallies().containsKey(fingerprint) && batch.hasRoomForSample(true);
      if (batch.add(row, "Type", i, true, first ? sample : null) && first) {
        firsts.add(sample);
      } else if (random.nextInt(10) == 0) {
        batch.addLaterSample(sample);
      }
    }

    long counted = batch.tallies().values().stream().mapToLong(Tally::total).sum();
    assertThat(counted + batch.losses().counts()).isEqualTo(incidents);
    assertThat(batch.rows().size() + batch.losses().rows()).isEqualTo(counted);
    assertThat(batch.samples().subList(0, firsts.size())).isEqualTo(firsts);
    assertThat(batch.rows()).allMatch(row -> batch.tallies().containsKey(row.fingerprint()));
    long bytes =
        batch.tallies().size() * (long) Tally.HEAP_BYTES
            + batch.samples().stream().mapToLong(SampledRow::heapBytes).sum()
            + batch.rows().stream().mapToLong(Row::heapBytes).sum()
            - firsts.stream().mapToLong(sample -> sample.row().heapBytes()).sum();
    assertThat(bytes).isLessThanOrEqualTo(LIMIT);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    BatchFormat.write(batch, new DataOutputStream(saved));
    Batch read =
        BatchFormat.read(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
    assertThat(read.rows()).isEqualTo(batch.rows());
    assertThat(read.samples()).isEqualTo(batch.samples());
    assertThat(read.tallies()).usingRecursiveComparison().isEqualTo(batch.tallies());
    if (batch.losses().counts() > 0) {
      assertThat(batch.rows().size() - firsts.size()).as("rows go before counts").isLessThan(3);
    }
  }
}
