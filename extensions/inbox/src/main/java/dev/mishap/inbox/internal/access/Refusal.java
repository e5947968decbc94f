package dev.mishap.inbox.internal.access;

import java.util.Map;

/** Ends a request with a status, and with a message that its caller may read. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient Map<String, String> headers;

  public Refusal(int status, String message) {
    this(status, message, Map.of());
  }

  public Refusal(int status, String message, Map<String, String> headers) {
    super(message, null, false, false);
    this.status = status;
    this.headers = headers;
  }

  public int status() {
    return status;
  }

  public Map<String, String> headers() {
    return headers;
  }
}
