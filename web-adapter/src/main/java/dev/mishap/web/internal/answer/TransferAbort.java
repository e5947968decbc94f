package dev.mishap.web.internal.answer;

import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.container.Trait;
import dev.mishap.web.internal.state.AsyncCycle;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.ServletResponseWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cuts short a response that is under way, so that the client cannot take it for a whole one. */
final class TransferAbort {
  private final RequestState state;
  private volatile @Nullable IOException toThrow;

  TransferAbort(RequestState state) {
    this.state = state;
  }

  void cutShort(String incident, Throwable failure) {
    ServletContainer container = state.container();
    AsyncCycle cycle = state.progress().async();
    if (cycle != null && container.has(Trait.ABORT_SKIPS_LISTENERS)) {
      // This comes first, while the request is still fit for use.
      cycle.listeners().tellOfEnd(failure);
    }
    String reason = "Transfer aborted; see incident " + incident;
    boolean blocking = state.progress().applicationReturned();
    boolean cut = container.abort(state.request(), state.response(), blocking, reason);
    // An earlier filter that keeps a copy of the body must not take it for a whole one either.
    boolean copied = blocking && state.response() instanceof ServletResponseWrapper;
    if ((!cut || copied) && !state.faults().left(failure)) {
      toThrow = container.unlogged(new Aborted(reason));
    }
  }

  /** Returns what a dispatch must throw, which is the only standard way to abort, or null. */
  @Nullable IOException toThrow() {
    return toThrow;
  }

  /** Has no trace, as the container may log it and the incident has the real one. */
  private static final class Aborted extends IOException {
    private static final long serialVersionUID = 1L;

    Aborted(String reason) {
      super(reason);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}
