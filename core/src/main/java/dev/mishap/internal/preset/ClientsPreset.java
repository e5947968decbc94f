package dev.mishap.internal.preset;

import static dev.mishap.internal.preset.PresetRow.TRY_AGAIN;

import dev.mishap.Action;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.snapshot.RemoteReplies;
import dev.mishap.internal.vendor.clients.CallTraces;
import dev.mishap.port.CauseChain;
import java.io.InterruptedIOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a meaning to the failures of calls to other services. */
final class ClientsPreset implements Preset {
  /** What sysexits.h calls a remote error in the protocol. */
  private static final int PROTOCOL = 76;

  private static final PresetRow TIMEOUT =
      PresetRow.of("UPSTREAM_TIMEOUT", 504, Action.RETRY, TRY_AGAIN);
  private static final PresetRow FAILED =
      PresetRow.of("UPSTREAM_FAILED", 502, Action.RETRY, TRY_AGAIN);
  private static final PresetRow REJECTED =
      PresetRow.of("UPSTREAM_REJECTED", 502, Action.DEAD_LETTER, PROTOCOL);

  /** The call was never made, so a queue message must not lose an attempt to it. */
  private static final PresetRow UNAVAILABLE =
      PresetRow.of("UPSTREAM_UNAVAILABLE", 503, Field.Switch.OUTAGE, TRY_AGAIN);

  private static final Set<String> NOT_CALLED =
      Set.of(
          "io.github.resilience4j.circuitbreaker.CallNotPermittedException",
          "io.github.resilience4j.bulkhead.BulkheadFullException",
          "io.github.resilience4j.ratelimiter.RequestNotPermitted");

  private static final Set<String> FAILED_CALL =
      Set.of(
          "java.net.http.HttpTimeoutException",
          "reactor.netty.http.client.PrematureCloseException",
          "org.eclipse.jetty.client.HttpResponseException");

  /** WebClient puts this around whatever the source of a request's body throws, too. */
  private static final Set<String> AROUND_ANYTHING =
      Set.of("org.springframework.web.reactive.function.client.WebClientRequestException");

  /** Without a cause, some of these stand for a misuse of the client. */
  private static final Set<String> AROUND_A_FAILED_CALL =
      Set.of(
          "org.springframework.web.client.RestClientException",
          "org.springframework.web.reactive.function.client.WebClientException",
          "feign.RetryableException");

  /** A client wraps these too, if they come from the source of a request's body. */
  private static final Set<String> OUR_OWN =
      Set.of(
          "java.lang.InterruptedException",
          "java.io.FileNotFoundException",
          "java.nio.file.FileSystemException",
          "java.sql.SQLException",
          "io.r2dbc.spi.R2dbcException",
          "org.springframework.dao.DataAccessException",
          "org.springframework.web.server.ResponseStatusException");

  @Override
  public @Nullable PresetRow find(IncidentState incident) {
    CauseChain chain = CauseChain.of(incident.exception());
    for (Throwable link : chain) {
      if (CauseChain.isA(link, OUR_OWN)) {
        return null;
      }
      if (CauseChain.isA(link, NOT_CALLED)) {
        return UNAVAILABLE;
      }
      Object status = RemoteReplies.status(link);
      if (status instanceof String code) {
        // A status that a gRPC service throws as its own answer has the same class.
        return incident.facts().answeredStatus() == 0 ? byGrpcCode(code) : null;
      }
      if (status instanceof Integer http && http >= 300) {
        return http >= 500 || http == 408 || http == 429 ? FAILED : REJECTED;
      }
      // A reply with a good status is in an exception only if its body could not be read.
      if ((status instanceof Integer http && http > 0)
          || CauseChain.isA(link, FAILED_CALL)
          || (link != chain.root() && CauseChain.isA(link, AROUND_A_FAILED_CALL))
          || CallTraces.isOfCall(link)) {
        return withoutReply(link);
      }
    }
    return null;
  }

  private static @Nullable PresetRow withoutReply(Throwable failure) {
    CauseChain call = CauseChain.of(failure);
    if (CallTraces.isOfFile(call.root())
        || (CauseChain.isA(failure, AROUND_ANYTHING) && CallTraces.isOfApplication(call.root()))
        || call.stream().anyMatch(link -> CauseChain.isA(link, OUR_OWN))) {
      return null;
    }
    return call.stream().anyMatch(ClientsPreset::isTimeout) || CallTraces.isClosedBody(call.root())
        ? TIMEOUT
        : FAILED;
  }

  /** The JDK, Netty, Reactor and Apache each have classes of their own with this ending. */
  private static boolean isTimeout(Throwable link) {
    return link instanceof InterruptedIOException
        || link.getClass().getName().endsWith("TimeoutException");
  }

  private static @Nullable PresetRow byGrpcCode(String code) {
    return switch (code) {
      case "OK", "CANCELLED" -> null;
      case "DEADLINE_EXCEEDED" -> TIMEOUT;
      case "INVALID_ARGUMENT",
          "NOT_FOUND",
          "ALREADY_EXISTS",
          "PERMISSION_DENIED",
          "UNAUTHENTICATED",
          "FAILED_PRECONDITION",
          "OUT_OF_RANGE" ->
          REJECTED;
      default -> FAILED;
    };
  }
}
