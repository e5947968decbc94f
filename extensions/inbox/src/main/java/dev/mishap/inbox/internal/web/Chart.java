package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.ReleaseCount;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Counts in equal spans of time, of which the last includes now. */
final class Chart {
  private static final int SMALL_HEIGHT = 24;

  /** The large chart's pixels. The releases' names stand above the bars, in two rows. */
  private static final int TOP = 36;

  private static final int BOTTOM = 150;

  private final Instant start;
  private final Duration span;
  private final long[] counts;

  Chart(Instant now, Duration span, int spans) {
    long size = span.toMillis();
    this.start = Instant.ofEpochMilli((now.toEpochMilli() / size + 1 - spans) * size);
    this.span = span;
    this.counts = new long[spans];
  }

  /** Returns an empty chart that reaches back to a time, and at least one day. */
  static Chart since(Instant first, Instant now) {
    long hours = Duration.between(first, now).toHours() + 1;
    long each = hours <= 72 ? 1 : hours <= 14 * 24 ? 6 : 24 * (1 + hours / (24 * 92));
    return new Chart(now, Duration.ofHours(each), (int) Math.max(24, hours / each + 2));
  }

  Instant start() {
    return start;
  }

  Chart add(Map<Instant, Long> byHour) {
    byHour.forEach(
        (hour, count) -> {
          if (!hour.isBefore(start)) {
            // Another instance's clock may be ahead.
            counts[(int) Math.min(counts.length - 1, spansTo(hour))] += count;
          }
        });
    return this;
  }

  /** Returns the small chart of a list: one path, to be stretched. */
  Model small() {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        path.append('M').append(4 * i).append(' ').append(SMALL_HEIGHT);
        path.append("h3v-").append(height(i, SMALL_HEIGHT)).append("h-3z");
      }
    }
    return data().view("path", path.toString()).view("width", 4 * counts.length);
  }

  /** Returns the chart of a bug's page. Its widths are in percent, so its text is not stretched. */
  Model large(List<ReleaseCount> releases) {
    List<Model> bars = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        long height = height(i, BOTTOM - TOP);
        bars.add(
            new Model()
                .view("x", percent(i + 0.1))
                .view("width", percent(0.8))
                .view("y", BOTTOM - height)
                .view("height", height)
                .view(
                    "label",
                    Models.number(counts[i])
                        + " from "
                        + minute(start.plus(span.multipliedBy(i)))));
      }
    }
    return data()
        .view("bars", bars)
        .view("marks", marks(releases))
        .view("from", minute(start))
        .view("peak", Models.number(peak()))
        .view("span", span.toHours() == 1 ? "an hour" : span.toHours() + " hours");
  }

  /** Marks where the bug first occurred in each release. Of crowded names the latest are shown. */
  private List<Model> marks(List<ReleaseCount> releases) {
    List<Model> marks = new ArrayList<>();
    double[] taken = {2, 2};
    for (int i = releases.size() - 1; i >= 0; i--) {
      ReleaseCount release = releases.get(i);
      double at = Math.min(counts.length - 1, Math.floor(spansTo(release.firstSeen())));
      if (at >= 0 && !release.release().isEmpty()) {
        double share = at / counts.length;
        int row = taken[0] - share > 0.3 ? 0 : taken[1] - share > 0.3 ? 1 : -1;
        String name = release.release();
        marks.add(
            new Model()
                .view("x", percent(at))
                .view("y", 13 + 16 * Math.max(0, row))
                .view("anchor", share > 0.7 ? "end" : "start")
                .view("dx", share > 0.7 ? -4 : 4)
                .view("label", row < 0 ? "" : name.substring(0, Math.min(name.length(), 14))));
        if (row >= 0) {
          taken[row] = share;
        }
      }
    }
    return marks;
  }

  private Model data() {
    return new Model()
        .data("start", start)
        .data("hours", span.toHours())
        .data("counts", Arrays.stream(counts).boxed().toList())
        .view("sum", Models.number(Arrays.stream(counts).sum()));
  }

  private double spansTo(Instant time) {
    return (double) Duration.between(start, time).toMillis() / span.toMillis();
  }

  private long height(int i, int full) {
    return Math.max(2, Math.round((double) full * counts[i] / peak()));
  }

  private long peak() {
    return Arrays.stream(counts).max().orElse(0);
  }

  private String percent(double spans) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * spans / counts.length);
  }

  private static String minute(Instant time) {
    return Models.exact(time).replace(":00 UTC", " UTC");
  }
}
