package dev.mishap.internal.settings;

import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Map;

/**
 * Recognises the variables that Kubernetes and Docker set for a service or link whose name begins
 * with "mishap", such as {@code MISHAP_API_SERVICE_HOST} and {@code MISHAP_PORT_8080_TCP_ADDR}.
 */
final class ServiceLinks {
  private ServiceLinks() {}

  /** Whether the environment shows that a service of this variable's name exists. */
  static boolean isOfKnownService(String key, Map<String, String> environment) {
    for (int i = key.indexOf('_'); i >= 0; i = key.indexOf('_', i + 1)) {
      String service = key.substring(0, i);
      String rest = key.substring(i);
      boolean linked = isLinkName(service, environment.getOrDefault(service + "_NAME", ""));
      boolean listens = isAddress(environment.getOrDefault(service + "_PORT", ""));
      if (rest.equals("_NAME")
          ? linked
          : (linked || listens)
              && (isAddressName(rest) || isNamedPort(rest) || rest.startsWith("_ENV_"))) {
        return true;
      }
      // A page may well have a variable service_host, so there the address above must show it.
      if (isNamedPort(rest)
          && environment.containsKey(service + "_SERVICE_HOST")
          && !key.startsWith("MISHAP_PAGES_VARIABLE_")) {
        return true;
      }
    }
    return false;
  }

  /** Whether a name ends as no setting's or rule's does, but a service's address would. */
  static boolean endsLikeAnAddress(String key) {
    for (int i = key.indexOf('_'); i >= 0; i = key.indexOf('_', i + 1)) {
      if (isAddressName(key.substring(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a name that means nothing to Mishap has the form of a service's. */
  static boolean hasTheirForm(String key) {
    return endsLikeAnAddress(key) || key.contains("_SERVICE_PORT_");
  }

  private static boolean isAddressName(String rest) {
    if (rest.equals("_PORT") || rest.equals("_SERVICE_HOST") || rest.equals("_SERVICE_PORT")) {
      return true;
    }
    int digits = "_PORT_".length();
    while (digits < rest.length() && Character.isDigit(rest.charAt(digits))) {
      digits++;
    }
    if (!rest.startsWith("_PORT_") || digits == "_PORT_".length()) {
      return false;
    }
    List<String> words = Text.split(rest.substring(digits), '_');
    return !words.isEmpty()
        && List.of("TCP", "UDP", "SCTP").contains(words.get(0))
        && List.of("ADDR", "PORT", "PROTO", "START", "END")
            .containsAll(words.subList(1, words.size()));
  }

  private static boolean isNamedPort(String rest) {
    return rest.startsWith("_SERVICE_PORT_");
  }

  private static boolean isAddress(String value) {
    return value.startsWith("tcp://") || value.startsWith("udp://") || value.startsWith("sctp://");
  }

  /** Docker gives a link's name as "/container/alias". */
  private static boolean isLinkName(String service, String value) {
    return value.startsWith("/")
        && Assignment.variable(value.substring(value.lastIndexOf('/') + 1)).equals(service);
  }
}
