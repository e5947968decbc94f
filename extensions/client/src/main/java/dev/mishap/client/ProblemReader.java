package dev.mishap.client;

import static java.util.Objects.requireNonNull;

import dev.mishap.port.CauseChain;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns another service's error reply into a {@link RemoteProblemException}, or into your own
 * exception for its code.
 *
 * <pre>{@code
 * ProblemReader problems = ProblemReader.create()
 *     .onCode("STOCK.LOW", problem -> new OutOfStock(problem.member("available", Integer.class)));
 * HttpResponse<String> reply = problems.send(client, request, BodyHandlers.ofString());
 * }</pre>
 *
 * <p>For other clients, see {@link RestClientProblems}, {@link WebClientProblems}, {@link
 * ProblemErrorHandler} and {@link ProblemErrorDecoder}. A body is read for at most 256 KiB and 5
 * seconds, and whatever it holds gives an exception. Immutable.
 */
public final class ProblemReader {
  private final Map<String, Function<RemoteProblemException, ? extends RuntimeException>> byCode;

  private ProblemReader(
      Map<String, Function<RemoteProblemException, ? extends RuntimeException>> byCode) {
    this.byCode = Map.copyOf(byCode);
  }

  /** Returns a reader that makes a {@link RemoteProblemException} of every error. */
  public static ProblemReader create() {
    return new ProblemReader(Map.of());
  }

  /**
   * Returns a reader that also makes your own exception of the problems that have this code.
   *
   * @param code takes the place of an earlier function for the same code
   * @param exception returns a new exception, to which the problem is then attached as its cause,
   *     or as suppressed if it has a cause. If it throws or returns null, the problem itself is
   *     used, with that failure as suppressed.
   */
  public ProblemReader onCode(
      String code, Function<RemoteProblemException, ? extends RuntimeException> exception) {
    var more = new HashMap<>(byCode);
    more.put(requireNonNull(code, "code"), requireNonNull(exception, "exception"));
    return new ProblemReader(more);
  }

  /**
   * As {@link HttpClient#send}, but throws for a status of 400 or more. The handler gets only the
   * other replies.
   *
   * @throws RemoteProblemException or your own exception for its code
   */
  public <T> HttpResponse<T> send(HttpClient client, HttpRequest request, BodyHandler<T> handler)
      throws IOException, InterruptedException {
    JdkCall<T> call = new JdkCall<>(this, request, handler);
    try {
      return call.checked(client.send(request, call));
    } catch (IOException e) {
      call.throwIfError();
      throw e;
    }
  }

  /** As {@link HttpClient#sendAsync}, but the future fails where {@link #send} would throw. */
  public <T> CompletableFuture<HttpResponse<T>> sendAsync(
      HttpClient client, HttpRequest request, BodyHandler<T> handler) {
    JdkCall<T> call = new JdkCall<>(this, request, handler);
    // The client's own kind of future is kept, as cancelling that one ends the request.
    return client
        .sendAsync(request, call)
        .exceptionallyCompose(
            failure -> {
              call.throwIfError();
              return CompletableFuture.failedFuture(failure);
            })
        .thenApply(call::checked);
  }

  /**
   * Returns the exception for an error reply that any other client got. It does not throw.
   *
   * @param url for the exception's message, which leaves out its query and user
   * @param headers their names in any case
   * @param body null for none. It is closed. While nothing arrives, only the client's own time-out
   *     ends the wait.
   */
  public RuntimeException read(
      String method,
      String url,
      int status,
      Map<String, ? extends Collection<String>> headers,
      @Nullable InputStream body) {
    return exceptionFor(method, url, status, headers, BoundedBody.read(body));
  }

  RuntimeException exceptionFor(
      String method,
      String url,
      int status,
      Map<String, ? extends Collection<String>> headers,
      BoundedBody body) {
    RemoteProblemException problem = new RemoteProblemException(method, url, status, headers, body);
    String code = problem.code();
    var function = code == null ? null : byCode.get(code);
    if (function == null) {
      return problem;
    }
    try {
      RuntimeException own = requireNonNull(function.apply(problem), "The exception for " + code);
      if (!CauseChain.of(own).contains(problem)) {
        attach(problem, own);
      }
      return own;
    } catch (RuntimeException e) {
      if (e != problem) {
        problem.addSuppressed(e);
      }
      return problem;
    }
  }

  /** The log finds the other service's words and its incident's id only through the problem. */
  private static void attach(RemoteProblemException problem, RuntimeException own) {
    try {
      own.initCause(problem);
    } catch (IllegalStateException causeIsSet) {
      own.addSuppressed(problem);
    }
  }
}
