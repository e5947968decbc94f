package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.incident.CallbackNames;
import dev.mishap.internal.incident.NamedHandler;

/** Limits and names handlers. The results are as thread-safe as the handlers they wrap. */
public final class Handlers {
  private Handlers() {}

  /** Runs the handler only if {@link Incident#exception()} is of this class or interface. */
  public static Handler forType(Class<?> type, Handler handler) {
    requireNonNull(type, "type");
    return new NamedHandler(
        CallbackNames.of(handler),
        incident ->
            type.isInstance(incident.exception()) ? handler.handle(incident) : Flow.CONTINUE);
  }

  /** Runs the handler only for this kind of channel. */
  public static Handler forChannel(Channel.Kind kind, Handler handler) {
    requireNonNull(kind, "kind");
    return new NamedHandler(
        CallbackNames.of(handler),
        incident -> incident.kind() == kind ? handler.handle(incident) : Flow.CONTINUE);
  }

  /** Gives the handler the name that the decision trail and the log show. */
  public static Handler named(String name, Handler handler) {
    return new NamedHandler(requireNonNull(name, "name"), requireNonNull(handler, "handler"));
  }
}
