package dev.mishap.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Outcome;
import io.grpc.Metadata;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes an outcome as a status and trailers. A client drops the whole answer if they are over 8
 * KiB, so sizes are counted as HTTP/2 does: each name and value as sent, and 32 bytes an entry.
 */
final class AnswerWriter {
  static final Metadata.Key<String> INCIDENT_ID =
      Metadata.Key.of("incident-id", Metadata.ASCII_STRING_MARSHALLER);

  private static final Metadata.Key<byte[]> DETAILS =
      Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

  private static final String PUSHBACK = "grpc-retry-pushback-ms";

  /** Leaves 1 KiB to outer interceptors and proxies. */
  private static final int MOST_BYTES = 7 * 1024;

  /** The details repeat the description, so it costs more than twice this. */
  private static final int DESCRIPTION_BYTES = 2048;

  /** The code, the retry delay and the count of omitted fields always have this much. */
  private static final int LEAST_DETAILS_BYTES = 640;

  private static final int ENTRY_BYTES = 32;
  private static final String CUT = "...";
  private static final Pattern NAME = Pattern.compile("(?!grpc-)[a-z0-9_.-]+");

  /** These mean nothing to a gRPC client, or are forbidden in HTTP/2 or in its trailers. */
  private static final Set<String> NOT_TRAILERS =
      Set.of(
          "incident-id",
          "cache-control",
          "vary",
          "x-content-type-options",
          "content-type",
          "content-length",
          "connection",
          "keep-alive",
          "proxy-connection",
          "te",
          "trailer",
          "transfer-encoding",
          "upgrade",
          "host");

  private final Metadata trailers = new Metadata();

  /** A failure before the first message has the response's headers in the same block. */
  private int room =
      MOST_BYTES
          - size(":status", 3)
          - size("content-type", "application/grpc".length())
          - size("grpc-status", 2);

  private AnswerWriter() {}

  /**
   * Returns the answer.
   *
   * @param service the name of the service, which is the domain of its error codes
   * @param others trailers of inner interceptors, which are kept as far as they fit
   * @param retryForbidden whether a client with a retry policy is told not to call again
   */
  static Answer of(
      Outcome outcome,
      Status.Code code,
      @Nullable String service,
      Metadata others,
      boolean retryForbidden) {
    AnswerWriter writer = new AnswerWriter();
    Duration delay = StatusDetailsWriter.retryDelay(outcome.headers());
    if (retryForbidden) {
      writer.add(PUSHBACK, "-1");
    } else if (delay != null) {
      // grpc-java takes a number that is no int for a refusal.
      writer.add(PUSHBACK, Long.toString(Math.min(delay.toSeconds() * 1000, Integer.MAX_VALUE)));
    }
    return writer.write(outcome, code, requireNonNullElse(service, ""), others);
  }

  /**
   * Returns a thrown status as it is, unless its description alone would cost the caller all of it.
   */
  static Answer thatFits(Answer own) {
    String description = own.status().getDescription();
    return description == null || escapedLength(description) <= MOST_BYTES
        ? own
        : new Answer(own.status().withDescription(cut(description)), own.trailers());
  }

  private Answer write(Outcome outcome, Status.Code code, String service, Metadata others) {
    String description = cut(requireNonNullElse(outcome.publicMessage(), outcome.title()));
    room -= size("grpc-message", escapedLength(description));
    add(INCIDENT_ID.name(), outcome.id());

    int reserved =
        size(DETAILS.name(), base64Length(utf8Length(description) + LEAST_DETAILS_BYTES));
    room -= reserved;
    keep(others);
    for (Map.Entry<String, String> header : outcome.headers().entrySet()) {
      String name = header.getKey().toLowerCase(Locale.ROOT);
      if (isTrailer(name) && !name.endsWith(Metadata.BINARY_HEADER_SUFFIX)) {
        add(name, header.getValue().strip());
      }
    }
    room += reserved;

    int bytes = (room - size(DETAILS.name(), 0)) / 4 * 3;
    trailers.put(DETAILS, StatusDetailsWriter.write(outcome, code, description, service, bytes));
    return new Answer(code.toStatus().withDescription(description), trailers);
  }

  private void keep(Metadata others) {
    for (String name : others.keys()) {
      if (!isTrailer(name)) {
        continue;
      }
      if (name.endsWith(Metadata.BINARY_HEADER_SUFFIX)) {
        Metadata.Key<byte[]> key = Metadata.Key.of(name, Metadata.BINARY_BYTE_MARSHALLER);
        for (byte[] value : all(others, key)) {
          if (take(size(name, base64Length(value.length)))) {
            trailers.put(key, value);
          }
        }
      } else {
        all(others, Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER))
            .forEach(value -> add(name, value));
      }
    }
  }

  private void add(String name, String value) {
    if (take(size(name, value.length()))) {
      trailers.put(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER), value);
    }
  }

  private boolean take(int bytes) {
    if (bytes > room) {
      return false;
    }
    room -= bytes;
    return true;
  }

  private static <T> Iterable<T> all(Metadata metadata, Metadata.Key<T> key) {
    return requireNonNullElse(metadata.getAll(key), List.of());
  }

  private static boolean isTrailer(String name) {
    return NAME.matcher(name).matches() && !NOT_TRAILERS.contains(name);
  }

  /** Cuts between characters. gRPC does not escape a space, and HTTP/2 forbids one at an end. */
  private static String cut(String text) {
    String whole = text.strip();
    if (escapedLength(whole) <= DESCRIPTION_BYTES) {
      return whole;
    }
    int left = DESCRIPTION_BYTES - CUT.length();
    int end = 0;
    while (true) {
      int next = whole.offsetByCodePoints(end, 1);
      left -= escapedLength(whole.substring(end, next));
      if (left < 0) {
        return whole.substring(0, end) + CUT;
      }
      end = next;
    }
  }

  private static int escapedLength(String text) {
    int length = 0;
    for (byte b : text.getBytes(UTF_8)) {
      length += b < ' ' || b >= '~' || b == '%' ? 3 : 1;
    }
    return length;
  }

  private static int utf8Length(String text) {
    return text.getBytes(UTF_8).length;
  }

  private static int base64Length(int bytes) {
    return (bytes + 2) / 3 * 4;
  }

  private static int size(String name, int valueBytes) {
    return name.length() + valueBytes + ENTRY_BYTES;
  }
}
