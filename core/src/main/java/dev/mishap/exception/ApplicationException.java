package dev.mishap.exception;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The base of an application's own failures: an error code, a time, context and suggestions.
 *
 * <pre>{@code
 * throw new BusinessException("ORDER.STATE.SHIPPED", "Order 7 has already shipped")
 *     .withContext("orderId", 7);
 * }</pre>
 *
 * <p>It suggests status 500 and exit code 1, and is retriable if its status is 408, 429 or 5xx.
 * Subclasses override what differs. Safe for use by several threads.
 */
public abstract class ApplicationException extends RuntimeException
    implements HasErrorCode,
        HasStatus,
        HasExitCode,
        HasRetry,
        HasContext,
        HasHint,
        HasPublicMembers {
  private static final long serialVersionUID = 1L;

  private final @Nullable String errorCode;
  private final Instant time = Instant.now();
  // Transient, because the values need not be serializable.
  private transient @Nullable Map<String, @Nullable Object> context;
  private transient @Nullable Map<String, @Nullable Object> members;
  private volatile @Nullable String hint;

  /**
   * Creates an exception with a code of the form {@code DOMAIN.CATEGORY.SPECIFIC}.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores, or null for none. Any
   *     other is ignored, and noted in the log.
   * @param message for the operator, unless a subclass or a rule makes it public
   */
  protected ApplicationException(@Nullable String errorCode, @Nullable String message) {
    super(message);
    this.errorCode = errorCode;
  }

  /**
   * Creates an exception with a code and a cause.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores, or null for none
   * @param message for the operator, unless a subclass or a rule makes it public
   * @param cause null for none
   */
  protected ApplicationException(
      @Nullable String errorCode, @Nullable String message, @Nullable Throwable cause) {
    super(message, cause);
    this.errorCode = errorCode;
  }

  /**
   * Adds a fact for the operator and for message placeholders, and returns this exception.
   *
   * @param key replaces an earlier fact of this name; under a secret's name the value is masked
   * @param value anything; it is read only if the exception is handled, and is cut if it is large
   */
  public synchronized ApplicationException withContext(String key, @Nullable Object value) {
    if (context == null) {
      context = new LinkedHashMap<>();
    }
    context.put(key, value);
    return this;
  }

  /**
   * Adds a member to the answer, for the caller's code to read, and returns this exception. It is
   * public and is not masked.
   *
   * @param name replaces an earlier member of this name. That of a standard member, such as {@code
   *     status}, is ignored, and noted in the log.
   * @param value plain data, or an object that Jackson reads. It keeps its JSON type.
   */
  public synchronized ApplicationException withMember(String name, @Nullable Object value) {
    if (members == null) {
      members = new LinkedHashMap<>();
    }
    members.put(name, value);
    return this;
  }

  /** Says what to try, and returns this exception. */
  public ApplicationException withHint(String hint) {
    this.hint = hint;
    return this;
  }

  /** Returns when this exception was created. */
  public Instant time() {
    return time;
  }

  @Override
  public @Nullable String errorCode() {
    return errorCode;
  }

  @Override
  public int status() {
    return 500;
  }

  @Override
  public int exitCode() {
    return 1;
  }

  @Override
  public boolean retriable() {
    int status = status();
    return status >= 500 || status == 408 || status == 429;
  }

  @Override
  public synchronized Map<String, @Nullable Object> context() {
    return context == null ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(context));
  }

  @Override
  public synchronized Map<String, @Nullable Object> publicMembers() {
    return members == null ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(members));
  }

  @Override
  public @Nullable String hint() {
    return hint;
  }
}
