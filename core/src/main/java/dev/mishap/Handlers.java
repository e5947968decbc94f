package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.incident.CallbackNames;
import dev.mishap.internal.incident.NamedHandler;

/** Limits and names handlers. The results are as thread-safe as the handlers they wrap. */
public final class Handlers {
  private Handlers() {}

  /**
   * Runs the handler only if {@link Incident#exception()} is of this class or interface.
   *
   * @param type a class or an interface; its subtypes match too
   * @param handler keeps its name in the trail
   * @throws NullPointerException if an argument is null
   */
  public static Handler forType(Class<?> type, Handler handler) {
    requireNonNull(type, "type");
    return new NamedHandler(
        CallbackNames.of(handler),
        incident ->
            type.isInstance(incident.exception()) ? handler.handle(incident) : Flow.CONTINUE);
  }

  /**
   * Runs the handler only for this kind of channel.
   *
   * @param kind the only kind for which it runs
   * @param handler keeps its name in the trail
   * @throws NullPointerException if an argument is null
   */
  public static Handler forChannel(Channel.Kind kind, Handler handler) {
    requireNonNull(kind, "kind");
    return new NamedHandler(
        CallbackNames.of(handler),
        incident -> incident.kind() == kind ? handler.handle(incident) : Flow.CONTINUE);
  }

  /**
   * Gives the handler the name that the decision trail and the log show.
   *
   * @param name any text; the default is the simple name of the handler's class
   * @param handler the handler to name
   * @throws NullPointerException if an argument is null
   */
  public static Handler named(String name, Handler handler) {
    return new NamedHandler(requireNonNull(name, "name"), requireNonNull(handler, "handler"));
  }
}
