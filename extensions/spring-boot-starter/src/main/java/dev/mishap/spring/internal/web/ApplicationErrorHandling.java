package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Format;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.boot.web.error.ErrorAttributeOptions.Include;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.UriComponentsBuilder;

/** Keeps the application's error pages, attributes and properties at work. A RENDER handler. */
final class ApplicationErrorHandling implements Handler {
  /** What Boot puts into every answer, and Mishap has in another form or in the log. */
  private static final Set<String> BOOTS =
      Set.of("timestamp", "status", "error", "path", "requestId", "debug");

  private static final List<String> PREFIXES = List.of("spring.web.error.", "server.error.");

  private final WebStackLookup stacks;

  /** The values of the include properties. Boot too reads them only once. */
  private final Map<String, String> includes = new HashMap<>();

  ApplicationErrorHandling(WebStackLookup stacks, Environment environment) {
    this.stacks = stacks;
    // Boot 4 renamed the properties, and does not read the old names. Boot 3 knows only those.
    boolean boot3 = requireNonNullElse(SpringBootVersion.getVersion(), "").startsWith("3.");
    for (String what : List.of("message", "exception", "stacktrace", "path")) {
      String value = environment.getProperty(PREFIXES.get(boot3 ? 1 : 0) + "include-" + what, "");
      includes.put(what, value.replaceAll("[-_ ]", "").toLowerCase(Locale.ROOT));
    }
  }

  /** Names, in one warning, the error properties that Mishap's own answers do not follow. */
  static void warnOfUnusedProperties(Environment environment) {
    List<String> unused = new ArrayList<>();
    for (String prefix : PREFIXES) {
      for (String name : List.of("whitelabel.enabled", "include-binding-errors")) {
        if (isSetByUser(environment, prefix + name)) {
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

  /**
   * Devtools sets some of these in a plain {@code MapPropertySource}. The user's files, arguments
   * and variables are in sources of other classes.
   */
  private static boolean isSetByUser(Environment environment, String name) {
    for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
      if (source.getConfigurationProperty(ConfigurationPropertyName.of(name)) != null) {
        Object underlying = source.getUnderlyingSource();
        return underlying == null || underlying.getClass() != MapPropertySource.class;
      }
    }
    return false;
  }

  @Override
  public Flow handle(Incident incident) {
    WebStack stack = stacks.serving(incident);
    if (stack == null || incident.format() == Format.NONE) {
      return Flow.CONTINUE;
    }
    if (stack.hasOwnAnswer(incident)) {
      incident.leaveToContainer();
      return Flow.CONTINUE;
    }
    Set<Include> included = EnumSet.of(Include.STATUS, Include.ERROR, Include.PATH);
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    if (includes("message", "message", incident)) {
      included.add(Include.MESSAGE);
      members.put("message", message(incident));
    }
    if (includes("exception", "", incident)) {
      included.add(Include.EXCEPTION);
      members.put("exception", incident.failure().type());
    }
    if (includes("stacktrace", "trace", incident)) {
      included.add(Include.STACK_TRACE);
      members.put("trace", incident.failure().trace());
    }
    if (includes("path", "path", incident)) {
      incident.addMember("path", incident.details().get("path"));
    }
    Map<?, ?> own = stack.ownAttributes(incident, ErrorAttributeOptions.of(included));
    if (own == null) {
      members.forEach(incident::addMember);
      return Flow.CONTINUE;
    }
    // They may have removed or replaced any of Boot's, so theirs are all that is sent.
    own.forEach(
        (key, value) -> {
          String name = String.valueOf(key);
          if (!BOOTS.contains(name) || (name.equals("error") && !(value instanceof String))) {
            incident.replaceMember(
                name,
                (name.equals("trace") && included.contains(Include.STACK_TRACE))
                    ? members.get(name)
                    : value);
          }
        });
    return Flow.CONTINUE;
  }

  /** Returns the message as Boot words it, but masked. */
  private static String message(Incident incident) {
    String message = requireNonNullElse(incident.failure().message(), "");
    HttpException sent = incident.channel().unwrap(HttpException.class);
    if (incident.publicMessage() != null) {
      message = requireNonNull(incident.publicMessage());
    } else if (incident.exception() instanceof ResponseStatusException declared) {
      message = incident.mask(requireNonNullElse(declared.getReason(), ""));
    } else if (sent != null && SendError.isAllThatBootKnows(incident)) {
      message = incident.mask(SendError.reason(sent));
    }
    return message.isEmpty() ? "No message available" : message;
  }

  private boolean includes(String what, String parameter, Incident incident) {
    String value = includes.getOrDefault(what, "");
    if (value.equals("onparam")) {
      // From the URL alone, as asking a servlet request for a parameter could read its body.
      String rawQuery = String.valueOf(incident.channel().url()).replaceFirst("^[^?]*\\??", "");
      var query = UriComponentsBuilder.newInstance().query(rawQuery).build().getQueryParams();
      return query.containsKey(parameter) && !"false".equalsIgnoreCase(query.getFirst(parameter));
    }
    return value.equals("always") || value.equals("true");
  }
}
