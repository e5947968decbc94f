package dev.mishap.internal.mask;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/**
 * Change the scanner for the tuning rows. Do not read the held-out ones, or they measure nothing.
 */
class CorpusTest {
  private static final int FILLINGS = 20;
  private static final Masker MASKER = new Masker(List.of(), List.of());

  private static List<Corpus.Message> filled(String name) throws IOException {
    List<Corpus.Message> all = new ArrayList<>();
    for (int seed = 0; seed < FILLINGS; seed++) {
      all.addAll(new Corpus(seed).read(name));
    }
    return all;
  }

  private static boolean isWrong(Corpus.Message message) {
    String masked = MASKER.mask(message.text());
    return message.secrets().isEmpty() ? !masked.equals(message.text()) : message.leaksIn(masked);
  }

  private static double percentWrong(List<Corpus.Message> messages) {
    return 100.0 * messages.stream().filter(CorpusTest::isWrong).count() / messages.size();
  }

  @Test
  void fewerThanOneInAHundredTuningRowsGoWrong() throws IOException {
    for (String name : List.of("tuning-secret", "tuning-ordinary")) {
      List<Corpus.Message> messages = filled(name);
      assertThat(percentWrong(messages))
          .as(
              "%s",
              messages.stream()
                  .filter(CorpusTest::isWrong)
                  .map(Corpus.Message::row)
                  .distinct()
                  .toList())
          .isLessThan(1);
    }
  }

  @Test
  void withoutMaskingEverySecretCountsAsLeaked() throws IOException {
    assertThat(filled("held-out-secret")).allMatch(message -> message.leaksIn(message.text()));
  }

  @Test
  void docsGiveTheFiguresOfTheHeldOutRows() throws IOException {
    for (String name : List.of("held-out-secret", "held-out-ordinary")) {
      List<Corpus.Message> messages = filled(name);
      assertThat(Fixtures.root().resolve("docs/secrets.md"))
          .content()
          .contains(
              String.format(
                  Locale.ROOT,
                  "| %d | %.1f%% |",
                  messages.size() / FILLINGS,
                  percentWrong(messages)));
    }
  }
}
