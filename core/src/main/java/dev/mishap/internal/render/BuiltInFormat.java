package dev.mishap.internal.render;

import dev.mishap.Format;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.ChosenFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The table of Mishap's own formats, in the order that settles a tie in negotiation. A setting
 * calls each by its name in lower case. The public enum cannot grow, so a new row shares a constant
 * with an earlier one, and is told from it by its media type.
 */
public enum BuiltInFormat implements Offer {
  JSON(Format.JSON, "application/problem+json", "application/json", "text/json"),
  HTML(Format.HTML, "text/html", "application/xhtml+xml"),
  XML(Format.XML, "application/problem+xml", "application/xml", "text/xml"),
  TEXT(Format.TEXT, "text/plain"),
  CONSOLE(Format.CONSOLE, "text/plain"),
  NONE(Format.NONE, "");

  private static final List<BuiltInFormat> ALL = List.of(values());

  /** Those that a stranger may ask for, which are the rows before the console's. */
  static final List<BuiltInFormat> NEGOTIABLE = ALL.subList(0, ALL.indexOf(CONSOLE));

  private final Format format;
  private final String mediaType;
  private final String contentType;

  @SuppressWarnings("ImmutableEnumChecker") // List.of
  private final List<String> aliases;

  BuiltInFormat(Format format, String mediaType, String... aliases) {
    this.format = format;
    this.mediaType = mediaType;
    this.contentType = Headers.withCharset(mediaType);
    this.aliases = List.of(aliases);
  }

  public static BuiltInFormat of(ChosenFormat chosen) {
    for (BuiltInFormat row : ALL) {
      if (row.format == chosen.builtIn() && row.mediaType.equals(chosen.mediaType())) {
        return row;
      }
    }
    return of(chosen.builtIn());
  }

  static BuiltInFormat of(Format format) {
    for (BuiltInFormat row : ALL) {
      if (row.format == format) {
        return row;
      }
    }
    throw new IllegalArgumentException("No format is built in for " + format);
  }

  Format format() {
    return format;
  }

  ChosenFormat chosen(boolean forced) {
    return new ChosenFormat(format, this == NONE ? null : mediaType, null, forced);
  }

  @Override
  public String mediaType() {
    return mediaType;
  }

  @Override
  public List<String> aliases() {
    return aliases;
  }

  public String contentType() {
    return contentType;
  }

  /** Whether the answer is a problem document, which {@link #write} can write. */
  public boolean isDocument() {
    return mediaType.startsWith("application/problem+");
  }

  public String write(Map<String, @Nullable Object> document) {
    return switch (this) {
      case JSON -> Json.write(document);
      case XML -> Xml.write(document);
      default -> throw new IllegalStateException(this + " is not a problem document");
    };
  }
}
