package dev.mishap.grpc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Decision;
import dev.mishap.Format;
import dev.mishap.Incident;
import dev.mishap.Rule;
import dev.mishap.exception.ApplicationException;
import dev.mishap.grpc.internal.vendor.grpcjava.GrpcFrames;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Describes a call, for one of its failures. */
final class CallChannel implements Channel {
  /** Every call has these, and they say nothing of it. */
  private static final Set<String> ROUTINE =
      Set.of("content-type", "te", "grpc-accept-encoding", "grpc-encoding");

  private final ServerCall<?, ?> call;
  private final Metadata headers;
  private final @Nullable Answer chosen;
  private final boolean open;
  private @Nullable Throwable classified;
  private @Nullable Throwable forTracer;
  private boolean retryForbidden;

  /**
   * Describes the call as it is now.
   *
   * @param chosen the answer that the service threw, if it did
   * @param open whether the failure is the one that closes the call
   */
  CallChannel(ServerCall<?, ?> call, Metadata headers, @Nullable Answer chosen, boolean open) {
    this.call = call;
    this.headers = headers;
    this.chosen = chosen;
    this.open = open;
  }

  /** Returns the exception that the rules ended with, or null if a handler ended their stage. */
  @Nullable Throwable classified() {
    return classified;
  }

  /** Returns the masked exception, or null if a handler has already put it on the span. */
  @Nullable Throwable forTracer() {
    return forTracer;
  }

  boolean retryForbidden() {
    return retryForbidden;
  }

  @Override
  public void handled(Incident incident) {
    forTracer = incident.claim("span") ? incident.loggable() : null;
    retryForbidden =
        (incident.action() == Action.DEAD_LETTER || incident.action() == Action.DISCARD)
            && incident.trail().stream()
                .anyMatch(step -> step.field().equals("queue") && isDeliberate(step, incident));
  }

  /**
   * A 4xx that is not retried only because of its status is left to the client's policy. That may
   * well retry ABORTED, and gRPC counts each refusal towards throttling all of the client's
   * retries.
   */
  private static boolean isDeliberate(Decision queue, Incident incident) {
    if (queue.by().equals("the exception")
        && incident.exception() instanceof ApplicationException) {
      int status = incident.status();
      return (status >= 500 || status == 408 || status == 429)
          && !incident.headers().containsKey("Retry-After");
    }
    return !queue.by().equals("default");
  }

  @Override
  public Kind kind() {
    return Kind.HTTP;
  }

  @Override
  public String name() {
    return "gRPC " + method();
  }

  @Override
  public Format format() {
    return Format.NONE;
  }

  @Override
  public String path() {
    return "/" + method();
  }

  @Override
  public boolean followsRedirects() {
    return false;
  }

  @Override
  public int answeredStatus() {
    return chosen == null ? 0 : CodeMapping.statusOf(chosen.status().getCode());
  }

  @Override
  public Collection<String> headerNames() {
    return new TreeSet<>(headers.keys());
  }

  @Override
  public @Nullable String header(String name) {
    StringJoiner values = new StringJoiner(", ");
    try {
      Iterable<?> all =
          isBinary(name)
              ? headers.getAll(Metadata.Key.of(name, Metadata.BINARY_BYTE_MARSHALLER))
              : headers.getAll(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER));
      if (all == null) {
        return null;
      }
      all.forEach(value -> values.add(value instanceof byte[] raw ? asText(raw) : (String) value));
      return values.toString();
    } catch (RuntimeException e) {
      // HTTP/2 allows names that gRPC has no key for. The other entries must still be masked.
      return null;
    }
  }

  @Override
  public Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    details.put("method", method());
    SocketAddress peer = call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR);
    if (peer != null) {
      details.put("peer", describe(peer));
    }
    if (call.isCancelled()) {
      details.put("response", "cancelled");
    } else if (!open) {
      details.put("response", "already closed");
    } else if (chosen != null) {
      details.put("response", "the service's own " + chosen.status().getCode());
    }
    for (String name : headerNames()) {
      if (!ROUTINE.contains(name)) {
        // Nothing can tell whether bytes are a secret.
        String value = isBinary(name) ? "[binary]" : header(name);
        details.put("metadata." + name, value != null ? value : "[unreadable]");
      }
    }
    return details;
  }

  @Override
  public void suggest(Throwable exception, Rule<Throwable> rule) {
    classified = exception;
    if (exception instanceof CallerLeft left) {
      rule.status(CodeMapping.statusOf(left.code())).level(Level.DEBUG).trace(false);
    } else if (StatusExceptions.statusOf(exception) != null
        && GrpcFrames.isMalformedRequest(exception)) {
      rule.status(400);
    }
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    Object own = type == Metadata.class ? headers : call;
    return type.isInstance(own) ? type.cast(own) : null;
  }

  private String method() {
    return call.getMethodDescriptor().getFullMethodName();
  }

  private static boolean isBinary(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(Metadata.BINARY_HEADER_SUFFIX);
  }

  /** Returns bytes as a message would most likely repeat them, so that a secret is masked there. */
  private static String asText(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    return text.chars().allMatch(c -> c >= ' ' && c <= '~')
        ? text
        : Base64.getEncoder().withoutPadding().encodeToString(bytes);
  }

  private static String describe(SocketAddress peer) {
    if (peer instanceof InetSocketAddress socket && socket.getAddress() != null) {
      String host = socket.getAddress().getHostAddress();
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + socket.getPort();
    }
    return peer.toString();
  }
}
