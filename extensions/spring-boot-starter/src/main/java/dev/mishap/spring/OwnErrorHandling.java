package dev.mishap.spring;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Format;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.env.Environment;

/** Keeps the application's error pages, attributes and properties at work. A RENDER handler. */
final class OwnErrorHandling implements Handler {
  /** What Boot puts into every answer, and Mishap has in another form or in the log. */
  private static final Set<String> BOOTS =
      Set.of("timestamp", "status", "error", "path", "requestId", "debug");

  private static final List<String> PREFIXES = List.of("spring.web.error.", "server.error.");

  private final ObjectProvider<WebStack> stacks;
  private final Environment environment;

  OwnErrorHandling(ObjectProvider<WebStack> stacks, Environment environment) {
    this.stacks = stacks;
    this.environment = environment;
  }

  /** Names, in one warning, the error properties that Mishap's own answers do not follow. */
  static void warnOfUnusedProperties(Environment environment) {
    List<String> unused = new ArrayList<>();
    for (String prefix : PREFIXES) {
      for (String name : List.of("whitelabel.enabled", "include-binding-errors")) {
        if (environment.containsProperty(prefix + name)) {
          unused.add(prefix + name);
        }
      }
    }
    if (!unused.isEmpty()) {
      LoggerFactory.getLogger(Mishap.class)
          .warn(
              "Mishap's answers do not follow {}: its page takes the place of the whitelabel page, and"
                  + " field errors are always sent, without their values. Your own error pages and"
                  + " controller still follow these properties.",
              unused);
    }
  }

  @Override
  public Flow handle(Incident incident) {
    WebStack stack = stacks.getIfAvailable();
    if (stack == null || !stack.serves(incident) || incident.format() == Format.NONE) {
      return Flow.CONTINUE;
    }
    if (stack.hasOwnAnswer(incident)) {
      incident.leaveToContainer();
      return Flow.CONTINUE;
    }
    if (includes("message", "message", stack, incident)) {
      String message =
          incident.publicMessage() != null
              ? incident.publicMessage()
              : incident.failure().message();
      incident.addMember("message", requireNonNullElse(message, "No message available"));
    }
    if (includes("exception", "", stack, incident)) {
      incident.addMember("exception", incident.failure().type());
    }
    if (includes("stacktrace", "trace", stack, incident)) {
      incident.addMember("trace", incident.failure().trace());
    }
    if (includes("path", "path", stack, incident)) {
      incident.addMember("path", incident.details().get("path"));
    }
    stack
        .ownAttributes(incident)
        .forEach(
            (name, value) -> {
              if (!BOOTS.contains(String.valueOf(name))) {
                incident.replaceMember(String.valueOf(name), value);
              }
            });
    return Flow.CONTINUE;
  }

  /** Boot 4 renamed the properties, and does not read the old names. Boot 3 knows only those. */
  private boolean includes(String what, String parameter, WebStack stack, Incident incident) {
    boolean boot3 = requireNonNullElse(SpringBootVersion.getVersion(), "").startsWith("3.");
    String value =
        environment
            .getProperty(PREFIXES.get(boot3 ? 1 : 0) + "include-" + what, "")
            .replaceAll("[-_ ]", "")
            .toLowerCase(Locale.ROOT);
    if (value.equals("onparam")) {
      String given = stack.parameter(incident, parameter);
      return given != null && !given.equalsIgnoreCase("false");
    }
    return value.equals("always") || value.equals("true");
  }
}
