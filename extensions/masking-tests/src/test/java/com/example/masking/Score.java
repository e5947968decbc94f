package com.example.masking;

import dev.mishap.Mishap;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The cases that count, and those that masking got wrong. A case is wrong if it is so for any of
 * its values. One whose library never quotes the secret does not count.
 */
record Score(List<String> counted, List<String> wrong) {
  private static final int TURNS = 6;
  private static final int SHORTEST_LEAK = 5;

  static Score ofSecrets(List<Case> cases) {
    return of(cases.stream().filter(each -> each.value() != Case.Value.HARMLESS).toList());
  }

  static Score ofHarmless(List<Case> cases) {
    return of(cases.stream().filter(each -> each.value() == Case.Value.HARMLESS).toList());
  }

  private static Score of(List<Case> cases) {
    Mishap mishap = Mishap.create();
    Score score = new Score(new ArrayList<>(), new ArrayList<>());
    for (Case each : cases) {
      Random random = new Random(each.name().hashCode());
      boolean harmless = each.value() == Case.Value.HARMLESS;
      boolean counts = harmless;
      boolean wrong = false;
      for (int turn = 0; turn < TURNS; turn++) {
        String value = each.value().make(turn, random);
        Throwable thrown = thrownBy(each, value);
        String before = messages(thrown);
        String after = messages(mishap.mask(thrown));
        boolean quoted = holdsPartOf(before, value);
        boolean failed =
            harmless ? after.contains("********") : quoted && holdsPartOf(after, value);
        if (failed ? !wrong : turn == 0) {
          System.out.printf("%s %s%n%s%n%n", failed ? "WRONG" : "right", each.name(), after);
        }
        counts |= quoted;
        wrong |= failed;
      }
      if (counts) {
        score.counted.add(each.name());
      }
      if (wrong) {
        score.wrong.add(each.name());
      }
    }
    return score;
  }

  /** Returns the end of this score's row in the manual. */
  String row() {
    return String.format(
        Locale.ROOT, "| %d | %.1f%% |", counted.size(), 100.0 * wrong.size() / counted.size());
  }

  private static Throwable thrownBy(Case each, String value) {
    try {
      each.call().run(value);
    } catch (Exception e) {
      return e;
    }
    throw new AssertionError(each.name() + " did not fail");
  }

  /** Returns the printed trace without its frames. */
  private static String messages(Throwable thrown) {
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return trace
        .toString()
        .lines()
        .filter(line -> !line.matches("\t+(at |\\.\\.\\. ).*"))
        .collect(Collectors.joining("\n"));
  }

  /** Databases and clients may change a value's case, and it is as good as known all the same. */
  private static boolean holdsPartOf(String text, String secret) {
    String lower = text.toLowerCase(Locale.ROOT);
    return IntStream.rangeClosed(0, secret.length() - SHORTEST_LEAK)
        .mapToObj(i -> secret.substring(i, i + SHORTEST_LEAK).toLowerCase(Locale.ROOT))
        .anyMatch(lower::contains);
  }
}
