package dev.mishap.grpc;

import dev.mishap.Outcome;
import dev.mishap.exception.FieldError;
import dev.mishap.inspect.Failure;
import io.grpc.Status;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a google.rpc.Status with the standard details, the most useful first, as far as fit. */
final class StatusDetailsWriter {
  /** More than the type's URL and the lengths around one detail. */
  private static final int WRAPPING_BYTES = 56;

  private static final int OMITTED_BYTES = 40;
  private static final Pattern OMITTED = Pattern.compile("(\\d{1,10}) errors? omitted");

  private final ProtoMessage status = new ProtoMessage();
  private final int mostBytes;

  private StatusDetailsWriter(int mostBytes) {
    this.mostBytes = mostBytes;
  }

  static byte[] write(
      Outcome outcome, Status.Code code, String description, String service, int mostBytes) {
    StatusDetailsWriter details = new StatusDetailsWriter(mostBytes);
    details.status.number(1, code.value()).text(2, description);
    if (outcome.code() != null || !outcome.members().isEmpty()) {
      details.add("ErrorInfo", ErrorInfoWriter.write(outcome, code, service, details.room() / 2));
    }
    Duration delay = retryDelay(outcome.headers());
    if (delay != null) {
      details.add(
          "RetryInfo",
          new ProtoMessage().message(1, new ProtoMessage().number(1, delay.toSeconds())));
    }
    Failure failure = outcome.debugFailure();
    if (!outcome.fieldErrors().isEmpty()) {
      int room = failure == null ? details.room() : details.room() / 2;
      details.add("BadRequest", violations(outcome.fieldErrors(), room));
    }
    if (failure != null) {
      details.add(
          "DebugInfo", DebugInfoWriter.write(failure, outcome.debugHints(), details.room()));
    }
    return details.status.toBytes();
  }

  private int room() {
    return mostBytes - status.size() - WRAPPING_BYTES;
  }

  private void add(String type, ProtoMessage detail) {
    if (detail.size() <= room()) {
      status.message(
          3,
          new ProtoMessage().text(1, "type.googleapis.com/google.rpc." + type).message(2, detail));
    }
  }

  /** Ends as core's own list does, with an entry without a field that counts those left out. */
  private static ProtoMessage violations(List<FieldError> errors, int room) {
    ProtoMessage request = new ProtoMessage();
    for (int i = 0; i < errors.size(); i++) {
      ProtoMessage next = violation(errors.get(i).field(), errors.get(i).message());
      if (request.size() + next.size() + (i == errors.size() - 1 ? 0 : OMITTED_BYTES) > room) {
        long omitted = errors.size() - i - 1 + weight(errors.get(errors.size() - 1));
        return request.append(
            violation("", omitted + (omitted == 1 ? " error" : " errors") + " omitted"));
      }
      request.append(next);
    }
    return request;
  }

  /** Returns how many errors the last entry stands for. */
  private static long weight(FieldError last) {
    Matcher count = OMITTED.matcher(last.message());
    return last.field().isEmpty() && count.matches() ? Long.parseLong(count.group(1)) : 1;
  }

  private static ProtoMessage violation(String field, String message) {
    return new ProtoMessage().message(1, new ProtoMessage().text(1, field).text(2, message));
  }

  /** Reads Retry-After, which is a number of seconds or a date. */
  static @Nullable Duration retryDelay(Map<String, String> headers) {
    for (Map.Entry<String, String> header : headers.entrySet()) {
      if (header.getKey().equalsIgnoreCase("Retry-After")) {
        String value = header.getValue().strip();
        if (value.matches("\\d{1,11}")) {
          return Duration.ofSeconds(Long.parseLong(value));
        }
        try {
          Instant then = DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from);
          Duration left = Duration.between(Instant.now(), then);
          return left.isNegative() ? Duration.ZERO : left.plusMillis(999);
        } catch (DateTimeException e) {
          return null;
        }
      }
    }
    return null;
  }
}
