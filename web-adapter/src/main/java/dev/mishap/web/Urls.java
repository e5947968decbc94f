package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Repairs the paths and queries that containers hand over decoded, or accept unencoded. */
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
}
