package dev.mishap.jaxrs;

import java.io.InterruptedIOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Remembers what the client's own streams and body threw, to tell that from a server fault. */
final class ClientFaults {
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

  // An application may go on calling a broken stream, and then throw the first or the last.
  private volatile @Nullable Throwable firstOfStream;
  private volatile @Nullable Throwable lastOfStream;
  private volatile boolean writing;
  private long received;
  private boolean readToEnd;
  private volatile @Nullable Throwable ofReader;

  /** Notes what a read of the request's body returned: a number of bytes, or -1. */
  void received(int count) {
    if (count < 0) {
      readToEnd = true;
    } else {
      received += count;
    }
  }

  /** Whether the body has been read to its end, or to this declared length. */
  boolean hasSent(long length) {
    return readToEnd || (length >= 0 && received >= length);
  }

  /** Notes a failure to write to the client. */
  <T extends Throwable> T writing(T thrown) {
    writing = true;
    return reading(thrown);
  }

  /** Notes a failure to read from the client. */
  <T extends Throwable> T reading(T thrown) {
    if (firstOfStream == null) {
      firstOfStream = thrown;
    }
    lastOfStream = thrown;
    return thrown;
  }

  /** Notes what a message body reader or its interceptors threw. */
  void parsing(Throwable thrown) {
    ofReader = Causes.unwrap(thrown);
  }

  /** Whether the failure is that nothing more can reach the client. */
  boolean left(Throwable thrown) {
    return writing && isOfStream(thrown);
  }

  /** Returns a failure that says the client's connection is at fault, or null if it is not. */
  @Nullable ClientFault ofConnection(Throwable thrown) {
    if (!isOfStream(thrown)) {
      return null;
    }
    int status = writing ? 400 : statusOfUpload(thrown);
    return status == 413
        ? new ClientFault(status, "The request's body is too large", thrown, Level.INFO)
        : new ClientFault(status, "The client's connection failed", thrown, Level.DEBUG);
  }

  /** Returns the parser's exception behind a failure to read the request's body, or null. */
  @Nullable Throwable ofBody(Throwable thrown) {
    Throwable reader = ofReader;
    if (reader == null || !Causes.includes(thrown, reader)) {
      return null;
    }
    List<Throwable> chain = Causes.of(reader);
    return chain.stream().anyMatch(ClientFaults::isServers)
        ? null
        : chain.stream().filter(link -> Causes.isA(link, MALFORMED)).findFirst().orElse(null);
  }

  private static boolean isServers(Throwable link) {
    return link instanceof Error
        || Causes.isA(link, UNREADABLE_CLASS)
        || WebExceptions.isFromClient(link);
  }

  private boolean isOfStream(Throwable thrown) {
    return Causes.includes(thrown, firstOfStream) || Causes.includes(thrown, lastOfStream);
  }

  private static int statusOfUpload(Throwable thrown) {
    for (Throwable link : Causes.of(thrown)) {
      String name = link.getClass().getSimpleName();
      if (link instanceof InterruptedIOException || name.endsWith("TimeoutException")) {
        return 408;
      }
      if (name.matches(".*(TooBig|TooLarge|LimitExceeded).*")) {
        return 413;
      }
    }
    return 400;
  }
}
