package dev.mishap.internal.report;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Names the MDC's values and the pairs of one entry, so that every JSON log can write them all.
 * Spring Boot's formats drop an entry in which two names clash. A key keeps its name if it can, and
 * the MDC's come first, as the application's other entries have them under those names.
 */
final class JsonKeys {
  private static final Map<String, String> ECS_FIELDS =
      Map.of("client", "client.address", "user", "user.name");

  /** What ECS defines as objects. An index refuses an entry that has a string there. */
  private static final Set<String> ECS_OBJECTS =
      Set.of(
          ("agent cloud container data_stream destination device dll dns email error event faas"
                  + " file group host http labels log network observer orchestrator organization"
                  + " package process registry related rule server service source span threat tls"
                  + " trace transaction url user_agent vulnerability")
              .split(" "));

  /** The members that one format has so far. The name of an object ends in a dot. */
  private record Members(JsonFormat format, Set<String> taken) {
    boolean hasRoomFor(String key) {
      String name = format.memberFor(key);
      if (name == null || taken.contains(name) || (format.nests() && taken.contains(name + "."))) {
        return false;
      }
      for (int dot = -1; format.nests() && (dot = name.indexOf('.', dot + 1)) >= 0; ) {
        if (taken.contains(name.substring(0, dot))) {
          return false;
        }
      }
      return true;
    }

    void add(String name) {
      taken.add(name);
      for (int dot = -1; format.nests() && (dot = name.indexOf('.', dot + 1)) >= 0; ) {
        taken.add(name.substring(0, dot + 1));
      }
    }
  }

  private final List<Members> members = new ArrayList<>(2);
  private final Map<String, String> mdc = new LinkedHashMap<>();
  private final List<Map.Entry<String, Object>> pairs = new ArrayList<>();
  private int renamed;

  JsonKeys(
      List<JsonFormat> formats,
      Map<String, String> givenMdc,
      List<Map.Entry<String, Object>> given) {
    boolean ecs = false;
    for (JsonFormat format : formats) {
      Members own = new Members(format, new HashSet<>());
      format.ownNames().forEach(own::add);
      members.add(own);
      ecs |= format.ecs();
    }
    // Sorted, so that of two keys that clash it is always the same that keeps its name.
    new TreeMap<>(givenMdc).forEach((key, value) -> mdc.put(take(key, "mdc_"), value));
    for (Map.Entry<String, Object> pair : given) {
      String key = pair.getKey();
      String field =
          !ecs
              ? key
              : ECS_OBJECTS.contains(key) ? "mishap_" + key : ECS_FIELDS.getOrDefault(key, key);
      String value = pair.getValue().toString();
      if (!value.equals(mdc.get(key)) && !value.equals(mdc.get(field))) {
        pairs.add(Map.entry(take(field, "mishap_"), pair.getValue()));
      }
    }
  }

  Map<String, String> mdc() {
    return mdc;
  }

  List<Map.Entry<String, Object>> pairs() {
    return pairs;
  }

  /** Takes the key's own name, or else one with the prefix that any format can write. */
  private String take(String key, String prefix) {
    String name = key;
    if (!isFree(name)) {
      String plain = prefix + key.replaceAll("[^\\w-]", "_");
      for (name = plain; !isFree(name); ) {
        name = plain + "_" + ++renamed;
      }
    }
    for (Members each : members) {
      each.add(String.valueOf(each.format().memberFor(name)));
    }
    return name;
  }

  private boolean isFree(String key) {
    return members.stream().allMatch(each -> each.hasRoomFor(key));
  }
}
