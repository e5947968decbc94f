package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.jaxrs.internal.vendor.client.ClientExceptions;
import dev.mishap.port.CauseChain;
import jakarta.ws.rs.ProcessingException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells a body that is malformed from a body reader that has failed for a reason of its own. */
final class MalformedBodies {
  private static final Set<String> MALFORMED =
      Set.of(
          "com.fasterxml.jackson.core.JsonProcessingException",
          "tools.jackson.core.JacksonException",
          "com.google.gson.JsonParseException",
          "jakarta.json.JsonException",
          "jakarta.json.bind.JsonbException",
          "jakarta.ws.rs.core.NoContentException",
          "jakarta.xml.bind.UnmarshalException",
          "javax.xml.stream.XMLStreamException",
          "org.xml.sax.SAXParseException",
          "java.io.CharConversionException",
          "java.io.EOFException",
          "java.io.UnsupportedEncodingException",
          "java.lang.NumberFormatException",
          "java.nio.charset.CharacterCodingException",
          "java.nio.charset.IllegalCharsetNameException",
          "java.nio.charset.UnsupportedCharsetException",
          "java.util.zip.ZipException");

  /** No body could have been read as the application's class. */
  private static final Set<String> UNREADABLE_CLASS =
      Set.of(
          "com.fasterxml.jackson.databind.exc.InvalidDefinitionException",
          "tools.jackson.databind.exc.InvalidDefinitionException");

  private MalformedBodies() {}

  /** Returns the exception to blame the client for, among what a reader threw, or null. */
  static @Nullable Throwable findIn(Throwable thrown) {
    CauseChain chain = CauseChain.of(thrown);
    if (chain.stream().anyMatch(MalformedBodies::isServersFault)) {
      return null;
    }
    // A ProcessingException is how an implementation's own reader passes on its parser's.
    return chain.stream()
        .filter(link -> CauseChain.isA(link, MALFORMED))
        .findFirst()
        .map(parsers -> thrown instanceof ProcessingException ? thrown : parsers)
        .orElse(null);
  }

  private static boolean isServersFault(Throwable link) {
    return link instanceof Error
        || CauseChain.isA(link, UNREADABLE_CLASS)
        || ClientExceptions.isFromClient(link);
  }
}
