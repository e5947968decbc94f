package dev.mishap.inbox.internal.access;

import dev.mishap.Channel;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refuses a change that another site has made a browser ask for. */
public final class SameOrigin {
  private SameOrigin() {}

  /**
   * A browser sends one of the two headers with every POST, and no page can forge them. A request
   * with neither is a program's, which has no credentials that another site could borrow.
   *
   * @throws Refusal if the request comes from another site
   */
  public static void require(Channel request, String baseUrl) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    if (site != null
        ? site.equals("same-origin")
        : origin == null || isOwn(origin, request, baseUrl)) {
      return;
    }
    throw new Refusal(
        403,
        "This change was refused, because the request came from another site. If a proxy changes"
            + " the host's name, set mishap.inbox.base-url to the address that your browser shows.");
  }

  private static boolean isOwn(String origin, Channel request, String baseUrl) {
    return origin.contains("://")
        && Stream.of(
                request.url(), request.header("Host"), request.header("X-Forwarded-Host"), baseUrl)
            .map(SameOrigin::hostAndPort)
            .anyMatch(own -> !own.isEmpty() && own.equals(hostAndPort(origin)));
  }

  private static String hostAndPort(@Nullable String address) {
    return Objects.toString(address, "")
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^https?://", "")
        .replaceFirst("(?s)[/,].*", "")
        .replaceFirst(":(80|443)$", "");
  }
}
