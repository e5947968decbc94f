package dev.mishap.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.mishap.internal.text.Text;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Which keys a JSON log can write. It is learnt from a sample entry, because an encoder does not
 * say which format it was given, nor which members the application added or renamed.
 *
 * @param ownNames the members that the format writes itself, beside the MDC and the pairs
 * @param nests whether a dot in a key makes an object, in the log or in its index
 */
record JsonFormat(Set<String> ownNames, boolean nests, boolean ecs, boolean gelf) {
  /** The encoders that write the MDC and the pairs into one object. Others get no sample. */
  private static final Set<String> ENCODERS =
      Set.of(
          "StructuredLogEncoder",
          "StructuredLogLayout",
          "EcsEncoder",
          "EcsLayout",
          "JsonTemplateLayout");

  private static final String SAMPLE_KEY = "sample.key";

  /** Elasticsearch takes no deeper object by default. */
  private static final int MOST_LEVELS = 20;

  static boolean isWrittenBy(Object encoder) {
    return ENCODERS.contains(encoder.getClass().getSimpleName());
  }

  /** Returns the format of an encoder that {@link #isWrittenBy} knows, or empty if not JSON. */
  static Optional<JsonFormat> of(Object encoder, Function<LogEntry, byte[]> encode) {
    return Learnt.FORMATS.computeIfAbsent(encoder, key -> learn(encode));
  }

  private static Optional<JsonFormat> learn(Function<LogEntry, byte[]> encode) {
    try {
      byte[] sample =
          encode.apply(
              new LogEntry(
                  Level.ERROR,
                  "-",
                  List.of(Map.entry(SAMPLE_KEY, "-")),
                  new Exception("-"),
                  false));
      Set<String> names = topNames(sample);
      boolean ecs = names.contains("ecs") || names.contains("ecs.version");
      boolean nests = ecs || !new String(sample, UTF_8).contains(SAMPLE_KEY);
      boolean gelf = names.contains("short_message");
      // Under a prefix, keys cannot meet the format's own members.
      boolean beside = names.removeAll(List.of(SAMPLE_KEY, "_" + SAMPLE_KEY, "sample"));
      return Optional.of(new JsonFormat(beside ? names : Set.of(), nests, ecs, gelf));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  private static Set<String> topNames(byte[] json) throws IOException {
    Set<String> names = new HashSet<>();
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      parser.nextToken();
      for (String name; (name = parser.nextFieldName()) != null; parser.skipChildren()) {
        names.add(name);
        parser.nextToken();
      }
    }
    return names;
  }

  /** Returns the member that a key becomes, or null if this format has no such name. */
  @Nullable String memberFor(String key) {
    if (gelf) {
      return !Learnt.GELF_KEY.matcher(key).matches() ? null : key.startsWith("_") ? key : "_" + key;
    }
    List<String> levels = nests ? Text.split(key, '.') : List.of(key);
    return key.isBlank() || levels.size() > MOST_LEVELS || !String.join(".", levels).equals(key)
        ? null
        : key;
  }

  /** A class of its own, so that a plain log does not pay for it. */
  private static final class Learnt {
    static final Pattern GELF_KEY = Pattern.compile("(?!_?id$)[\\w.-]+");
    static final Map<Object, Optional<JsonFormat>> FORMATS =
        Collections.synchronizedMap(new WeakHashMap<>());

    private Learnt() {}
  }
}
