package dev.mishap.grpc;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Outcome;
import io.grpc.Status;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a google.rpc.ErrorInfo, whose specification limits its reason and its metadata's keys. */
final class ErrorInfoWriter {
  private static final int LONGEST_NAME = 63;

  private ErrorInfoWriter() {}

  /** The error code is always written, and each member if it fits into the room. */
  static ProtoMessage write(Outcome outcome, Status.Code grpcCode, String service, int room) {
    String code = outcome.code();
    ProtoMessage info =
        new ProtoMessage()
            .text(1, reason(requireNonNullElse(code, grpcCode.name())))
            .text(2, service);
    if (code != null) {
      info.append(entry("code", code));
    }
    Set<String> keys = new HashSet<>(Set.of("code"));
    for (Map.Entry<String, @Nullable Object> member : outcome.members().entrySet()) {
      String key = key(member.getKey());
      ProtoMessage entry = entry(key, text(member.getValue()));
      if (info.size() + entry.size() <= room && keys.add(key)) {
        info.append(entry);
      }
    }
    return info;
  }

  /** Returns the nearest text that matches {@code [A-Z][A-Z0-9_]+[A-Z0-9]}. */
  static String reason(String code) {
    String words = code.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    String reason = cut(words).replaceFirst("_+$", "");
    return reason.matches("[A-Z].{2,}") ? reason : cut("ERROR_" + words).replaceFirst("_+$", "");
  }

  /** Returns the nearest text that matches {@code [a-z][a-zA-Z0-9-_]+}. */
  private static String key(String name) {
    String key = name.replaceAll("[^\\w-]", "_");
    return cut(key.matches("[a-z].+") ? key : "member_" + key);
  }

  private static String cut(String name) {
    return name.substring(0, Math.min(name.length(), LONGEST_NAME));
  }

  private static String text(@Nullable Object value) {
    return value instanceof Map<?, ?> || value instanceof List<?>
        ? Json.MAPPER.valueToTree(value).toString()
        : String.valueOf(value);
  }

  private static ProtoMessage entry(String key, String value) {
    return new ProtoMessage().message(3, new ProtoMessage().text(1, key).text(2, value));
  }

  /** Loads Jackson only for a member that needs it. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }
}
