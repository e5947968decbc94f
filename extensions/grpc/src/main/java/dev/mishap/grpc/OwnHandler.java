package dev.mishap.grpc;

import dev.mishap.Mishap;
import io.grpc.Metadata;
import io.grpc.StatusException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The application's own way to turn exceptions into statuses, which comes before the rules. */
record OwnHandler(Function<Throwable, @Nullable StatusException> function) {
  static final OwnHandler NONE = new OwnHandler(thrown -> null);

  /**
   * Returns the application's answer, or null if it has none.
   *
   * @param trailers those that inner interceptors have added
   */
  @Nullable Answer answer(Throwable thrown, Metadata trailers, Mishap mishap) {
    try {
      StatusException given = function.apply(thrown);
      if (given == null) {
        return null;
      }
      trailers.merge(Causes.trailersOf(given));
      return new Answer(given.getStatus(), trailers);
    } catch (Throwable e) {
      if (e != thrown) {
        mishap.report(e);
      }
      return null;
    }
  }
}
