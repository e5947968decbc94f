package dev.mishap;

import static java.util.Objects.requireNonNull;

import dev.mishap.internal.text.Text;

/** Limits and names handlers. The results are as thread-safe as the handlers they wrap. */
public final class Handlers {
  private Handlers() {}

  /** Runs the handler only if {@link Incident#exception()} is of this class or interface. */
  public static Handler forType(Class<?> type, Handler handler) {
    requireNonNull(type, "type");
    return new Named(
        nameOf(handler),
        incident ->
            type.isInstance(incident.exception()) ? handler.handle(incident) : Flow.CONTINUE);
  }

  /** Runs the handler only for this kind of channel. */
  public static Handler forChannel(Channel.Kind kind, Handler handler) {
    requireNonNull(kind, "kind");
    return new Named(
        nameOf(handler),
        incident -> incident.kind() == kind ? handler.handle(incident) : Flow.CONTINUE);
  }

  /** Gives the handler the name that the decision trail and the log show. */
  public static Handler named(String name, Handler handler) {
    return new Named(requireNonNull(name, "name"), requireNonNull(handler, "handler"));
  }

  static String nameOf(Object handler) {
    if (handler instanceof Named named) {
      return named.name();
    }
    String name = handler.getClass().getName();
    int lambda = name.indexOf("$$Lambda");
    return lambda < 0
        ? Text.simpleName(name)
        : "a lambda in " + Text.simpleName(name.substring(0, lambda));
  }

  private record Named(String name, Handler handler) implements Handler {
    @Override
    public Flow handle(Incident incident) throws Exception {
      return handler.handle(incident);
    }
  }
}
