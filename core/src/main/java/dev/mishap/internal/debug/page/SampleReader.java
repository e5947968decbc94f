package dev.mishap.internal.debug.page;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Decision;
import dev.mishap.Sample;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.snapshot.TraceOutline;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A sample, as a view of the plain data that {@link SampleWriter} makes. */
public final class SampleReader implements Sample {
  private final Map<?, ?> data;
  private final String json;

  SampleReader(Map<?, ?> data, String json) {
    this.data = data;
    this.json = json;
  }

  public static Sample parse(String json) {
    Map<?, ?> data = Parser.read(json);
    if (data == null || !(data.get("failure") instanceof Map)) {
      throw new IllegalArgumentException("The JSON is no sample, as it has no failure");
    }
    return new SampleReader(data, json);
  }

  @Override
  public String incidentId() {
    return text(data, "id");
  }

  @Override
  public Failure failure() {
    return SampledFailure.of(map(data.get("failure")));
  }

  @Override
  public @Nullable Frame focus() {
    return TraceOutline.of(failure()).focus();
  }

  @Override
  public String origin() {
    return text(data, "origin");
  }

  @Override
  public String code() {
    return text(data, "code");
  }

  @Override
  public String result() {
    return text(data, "result");
  }

  @Override
  public List<Hint> hints() {
    return list(data.get("hints"), SampleReader::texts).stream()
        .map(hint -> new Hint(hint.get(0), hint.get(1)))
        .toList();
  }

  @Override
  public List<Decision> trail() {
    return list(data.get("trail"), SampleReader::texts).stream()
        .map(step -> new Decision(step.get(0), step.get(1), step.get(2)))
        .toList();
  }

  @Override
  public Map<String, Map<String, String>> tables() {
    return byKey(data.get("tables"), table -> byKey(table, String::valueOf));
  }

  @Override
  public Map<String, List<String>> lists() {
    return byKey(data.get("lists"), SampleReader::texts);
  }

  @Override
  public String answer() {
    return text(data, "answer");
  }

  @Override
  public String curl() {
    return text(data, "curl");
  }

  boolean hasNoVariables(Frame frame) {
    return data.get("withoutVariables") instanceof List<?> all && all.contains(frame.toString());
  }

  @Override
  public String toJson() {
    return json;
  }

  @Override
  public String toString() {
    return "Sample of incident " + incidentId();
  }

  static String text(Map<?, ?> data, String key) {
    return data.get(key) instanceof String text ? text : "";
  }

  static Map<?, ?> map(@Nullable Object value) {
    return value instanceof Map<?, ?> map ? map : Map.of();
  }

  static <T> List<T> list(@Nullable Object value, Function<Object, T> read) {
    return value instanceof List<?> list ? list.stream().map(read).toList() : List.of();
  }

  static List<String> texts(@Nullable Object value) {
    return list(value, String::valueOf);
  }

  private static <T> Map<String, T> byKey(@Nullable Object value, Function<Object, T> read) {
    Map<String, T> copy = new LinkedHashMap<>();
    map(value).forEach((key, each) -> copy.put(String.valueOf(key), read.apply(each)));
    return copy;
  }

  /** A class of its own, so that taking a sample loads nothing of Jackson. */
  private static final class Parser {
    /** Each of up to 1,000 throwables lies inside the one before it. */
    private static final int DEEPEST = 3_000;

    private static final ObjectMapper JSON =
        new ObjectMapper(
            JsonFactory.builder()
                .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                .build());

    static @Nullable Map<?, ?> read(String json) {
      try {
        return JSON.readValue(json, Map.class);
      } catch (IOException e) {
        throw new IllegalArgumentException("The text is no sample, as it is no JSON object", e);
      }
    }
  }
}
