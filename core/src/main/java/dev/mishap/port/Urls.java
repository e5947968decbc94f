package dev.mishap.port;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Repairs the paths and queries that servers hand over decoded, or accept unencoded. */
final class Urls {
  private static final Pattern ILLEGAL =
      Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w%.~:/?@!$&'()*+,;=-]+");
  private static final HexFormat PERCENT = HexFormat.of().withPrefix("%").withUpperCase();

  private Urls() {}

  /** Percent-encodes what RFC 3986 does not allow, and leaves alone what is encoded already. */
  static String encode(String pathAndQuery) {
    return ILLEGAL
        .matcher(pathAndQuery)
        .replaceAll(match -> PERCENT.formatHex(match.group().getBytes(UTF_8)));
  }

  /** Returns a base path with one slash at its start and none at its end, or else empty. */
  static String base(String path) {
    // A link that began with two slashes would lead to another site.
    return encode(path).replaceFirst("^/+", "/").replaceFirst("/$", "");
  }

  /** Returns the decoded part of a path that follows the base path. */
  static String within(String basePath, String rawPath) {
    String base = basePath.isEmpty() ? "" : decode(base(basePath));
    String path = decode(rawPath);
    return path.startsWith(base) ? path.substring(base.length()) : path;
  }

  private static String decode(String path) {
    // Only in a query does a plus stand for a space.
    return path.indexOf('%') < 0
        ? path
        : URLDecoder.decode(encode(path).replace("+", "%2B"), UTF_8);
  }
}
