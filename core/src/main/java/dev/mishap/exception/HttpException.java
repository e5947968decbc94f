package dev.mishap.exception;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A failure with any status from 400 to 599, and response headers.
 *
 * <pre>{@code
 * throw HttpException.tooManyRequests("Slow down", Duration.ofSeconds(30));
 * }</pre>
 *
 * <p>The message is public below 500. Safe for use by several threads.
 */
public class HttpException extends ApplicationException implements HasHeaders, HasPublicMessage {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final Map<String, String> headers = new LinkedHashMap<>();

  /**
   * Creates an exception without an error code.
   *
   * @param status from 400 to 599. Any other becomes 500, and is noted in the log.
   * @param message public below 500; null for none
   */
  public HttpException(int status, @Nullable String message) {
    super(null, message);
    this.status = status;
  }

  /**
   * Creates an exception with a cause.
   *
   * @param status from 400 to 599. Any other becomes 500, and is noted in the log.
   * @param message public below 500; null for none
   * @param cause stays private; null for none
   */
  public HttpException(int status, @Nullable String message, @Nullable Throwable cause) {
    this(status, null, message, cause);
  }

  /**
   * Creates an exception with an error code and a cause.
   *
   * @param status from 400 to 599. Any other becomes 500, and is noted in the log.
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores, or null for none
   * @param message public below 500; null for none
   * @param cause stays private; null for none
   */
  public HttpException(
      int status, @Nullable String errorCode, @Nullable String message, @Nullable Throwable cause) {
    super(errorCode, message, cause);
    this.status = status;
  }

  /** Returns a 400. */
  public static HttpException badRequest(String message) {
    return new HttpException(400, message);
  }

  /** Returns a 401 with a {@code WWW-Authenticate} challenge of {@code Bearer}. */
  public static HttpException unauthorized(String message) {
    return unauthorized(message, "Bearer");
  }

  /**
   * Returns a 401 with the {@code WWW-Authenticate} challenge that RFC 9110 requires.
   *
   * @param message for the caller
   * @param challenge printable ASCII, such as {@code Basic realm="shop"}
   */
  public static HttpException unauthorized(String message, String challenge) {
    return new HttpException(401, message).withHeader("WWW-Authenticate", challenge);
  }

  /** Returns a 403. */
  public static HttpException forbidden(String message) {
    return new HttpException(403, message);
  }

  /** Returns a 404. */
  public static HttpException notFound(String message) {
    return new HttpException(404, message);
  }

  /** Returns a 405 whose {@code Allow} header lists the given methods. */
  public static HttpException methodNotAllowed(String... allowed) {
    return new HttpException(405, null).withHeader("Allow", String.join(", ", allowed));
  }

  /** Returns a 406. */
  public static HttpException notAcceptable(String message) {
    return new HttpException(406, message);
  }

  /** Returns a 409. */
  public static HttpException conflict(String message) {
    return new HttpException(409, message);
  }

  /** Returns a 410. */
  public static HttpException gone(String message) {
    return new HttpException(410, message);
  }

  /** Returns a 422. */
  public static HttpException unprocessableContent(String message) {
    return new HttpException(422, message);
  }

  /**
   * Returns a 429 with {@code Retry-After}, rounded up to whole seconds.
   *
   * @param message for the caller
   * @param retryAfter zero or more; a negative one counts as zero
   */
  public static HttpException tooManyRequests(String message, Duration retryAfter) {
    long seconds = retryAfter.isNegative() ? 0 : retryAfter.plusNanos(999_999_999).toSeconds();
    return new HttpException(429, message).withHeader("Retry-After", Long.toString(seconds));
  }

  /** Returns a 500. */
  public static HttpException internalServerError(String message) {
    return new HttpException(500, message);
  }

  /** Returns a 501. */
  public static HttpException notImplemented(String message) {
    return new HttpException(501, message);
  }

  /** Returns a 503. */
  public static HttpException serviceUnavailable(String message) {
    return new HttpException(503, message);
  }

  /**
   * Sets a response header, and returns this exception. One that cannot be sent is ignored, and
   * noted in the log.
   *
   * @param name an HTTP token that does not describe the body, as {@code Content-Type} does
   * @param value at most 2,048 printable ASCII characters
   */
  public synchronized HttpException withHeader(String name, String value) {
    headers.put(name, value);
    return this;
  }

  @Override
  public synchronized HttpException withContext(String key, @Nullable Object value) {
    super.withContext(key, value);
    return this;
  }

  @Override
  public HttpException withHint(String hint) {
    super.withHint(hint);
    return this;
  }

  @Override
  public int status() {
    return status;
  }

  @Override
  public synchronized Map<String, String> headers() {
    return headers.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(headers));
  }

  @Override
  public @Nullable String publicMessage() {
    return status >= 400 && status < 500 ? getMessage() : null;
  }
}
