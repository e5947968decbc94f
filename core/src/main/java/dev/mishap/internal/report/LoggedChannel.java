package dev.mishap.internal.report;

import dev.mishap.Channel;
import dev.mishap.internal.incident.Guarded;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way in of an exception that the application logged.
 *
 * @param name the logger's name
 * @param message formats the text of the application's entry
 */
public record LoggedChannel(String name, Supplier<@Nullable String> message) implements Channel {
  static final String MESSAGE = "logMessage";

  @Override
  public Kind kind() {
    return Kind.REPORT;
  }

  @Override
  public Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    details.put("logger", name);
    details.put(MESSAGE, Guarded.ask(message, ""));
    return details;
  }
}
