package dev.mishap.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.ResponseInfo;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * One call by the JDK's client. The exception is thrown after the call, because the client would
 * wrap one from a body handler in an IOException, which no rule for it would match.
 */
final class JdkCall<T> implements BodyHandler<T> {
  private final ProblemReader reader;
  private final HttpRequest request;
  private final BodyHandler<T> forSuccess;
  private final BoundedBody body = new BoundedBody();
  private volatile @Nullable ResponseInfo error;

  JdkCall(ProblemReader reader, HttpRequest request, BodyHandler<T> forSuccess) {
    this.reader = reader;
    this.request = request;
    this.forSuccess = forSuccess;
  }

  @Override
  public BodySubscriber<T> apply(ResponseInfo reply) {
    if (reply.statusCode() < 400) {
      return forSuccess.apply(reply);
    }
    error = reply;
    return new ErrorBody();
  }

  HttpResponse<T> checked(HttpResponse<T> response) {
    throwIfError();
    return response;
  }

  /** Also for a call that failed, since the client fails one whose body breaks off or is cut. */
  void throwIfError() {
    ResponseInfo reply = error;
    if (reply != null) {
      throw reader.exceptionFor(
          request.method(),
          request.uri().toString(),
          reply.statusCode(),
          reply.headers().map(),
          body);
    }
  }

  private final class ErrorBody implements BodySubscriber<T> {
    /** Says whether the body came to its end. */
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Neither step can fail.
    public void onSubscribe(Flow.Subscription subscription) {
      // The request's time-out may end with the headers.
      ended
          .completeOnTimeout(false, BoundedBody.LONGEST_WAIT.toMillis(), MILLISECONDS)
          .thenAccept(
              whole -> {
                if (!whole) {
                  subscription.cancel();
                }
              });
      subscription.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
      for (ByteBuffer buffer : buffers) {
        if (!body.add(buffer)) {
          ended.complete(false);
        }
      }
    }

    @Override
    public void onError(Throwable broken) {
      ended.complete(true);
    }

    @Override
    public void onComplete() {
      ended.complete(true);
    }

    @Override
    public CompletionStage<T> getBody() {
      return ended.thenApply(whole -> null);
    }
  }
}
