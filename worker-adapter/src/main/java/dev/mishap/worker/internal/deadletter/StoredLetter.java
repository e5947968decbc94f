package dev.mishap.worker.internal.deadletter;

import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.Letter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A letter as its broker holds it. */
public final class StoredLetter<M> implements Letter<M> {
  private final M message;
  private final Map<String, String> stored;
  private final byte @Nullable [] payload;

  /** Takes all of the letter's headers, Mishap's among them. */
  public StoredLetter(M message, Map<String, String> headers, byte @Nullable [] payload) {
    this.message = message;
    this.stored = headers;
    this.payload = payload;
  }

  @Override
  public DeadLetter failure() {
    return DeadLetterFormat.read(stored);
  }

  @Override
  public String fingerprint() {
    return DeadLetterFormat.fingerprint(stored);
  }

  @Override
  public Map<String, String> origin() {
    return Collections.unmodifiableMap(DeadLetterFormat.origin(stored));
  }

  @Override
  public Map<String, String> headers() {
    Map<String, String> own = new LinkedHashMap<>(stored);
    own.keySet().removeIf(DeadLetterFormat::isMishapHeader);
    return Collections.unmodifiableMap(own);
  }

  @Override
  public byte @Nullable [] payload() {
    return payload == null ? null : payload.clone();
  }

  @Override
  public M message() {
    return message;
  }

  @Override
  public String toString() {
    DeadLetter failure = failure();
    return "Letter[incident=%s, fingerprint=%s, code=%s, exception=%s, origin=%s]"
        .formatted(
            failure.incident(), fingerprint(), failure.code(), failure.exception(), origin());
  }
}
