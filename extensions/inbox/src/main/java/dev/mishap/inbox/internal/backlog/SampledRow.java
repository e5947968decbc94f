package dev.mishap.inbox.internal.backlog;

import dev.mishap.Sample;
import dev.mishap.inspect.Frame;
import java.util.Objects;

/**
 * An incident with its sample.
 *
 * @param place the frame to look at first, or an empty text
 */
public record SampledRow(Row row, String place, String json) {
  public static SampledRow of(Row row, Sample sample) {
    Frame focus = sample.focus();
    return new SampledRow(row, Row.cut(Objects.toString(focus, "")), sample.toJson());
  }

  int heapBytes() {
    return row.heapBytes() + 2 * (place.length() + json.length());
  }
}
