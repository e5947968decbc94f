package dev.mishap.internal.http;

import java.util.Locale;
import java.util.Set;

/** Tells which headers of a response that failed half-way still hold for the error's answer. */
public final class AbandonedResponse {
  /** Beside Content-*, these describe the abandoned body, or would have a proxy serve another. */
  private static final Set<String> OF_THE_BODY =
      Set.of(
          "etag",
          "last-modified",
          "expires",
          "age",
          "cache-control",
          "cdn-cache-control",
          "surrogate-control",
          "accept-ranges",
          "location",
          "refresh",
          "transfer-encoding",
          "trailer",
          "digest",
          "repr-digest",
          "x-accel-redirect",
          "x-accel-expires",
          "x-sendfile");

  private AbandonedResponse() {}

  public static boolean keeps(String header, int status) {
    String name = header.toLowerCase(Locale.ROOT);
    if (name.startsWith("content-")) {
      // RFC 9110, 15.5.17: a 416 gives the resource's length in Content-Range.
      return name.startsWith("content-security-policy")
          || (status == 416 && name.equals("content-range"));
    }
    return !OF_THE_BODY.contains(name);
  }
}
