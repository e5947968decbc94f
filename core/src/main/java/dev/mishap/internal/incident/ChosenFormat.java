package dev.mishap.internal.incident;

import dev.mishap.Format;
import dev.mishap.FormatWriter;
import org.jspecify.annotations.Nullable;

/**
 * The format in which an incident is answered.
 *
 * @param builtIn the format that Mishap writes, if there is no writer or it fails
 * @param mediaType without parameters; null if there is no body
 * @param added the user's format of that media type, or null
 * @param forced whether the port or a setting chose it, whatever the caller accepts
 */
public record ChosenFormat(
    Format builtIn, @Nullable String mediaType, @Nullable Writer added, boolean forced) {

  /** A user's writer, and the {@code Content-Type} of what it writes. */
  public record Writer(String contentType, FormatWriter writer) {}

  public boolean isHtml() {
    return "text/html".equals(mediaType);
  }
}
