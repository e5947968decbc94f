package dev.mishap.internal.incident;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;

/** A handler with the name that the trail and the log show. */
public record NamedHandler(String name, Handler handler) implements Handler, Step {
  public static NamedHandler of(Handler handler) {
    return new NamedHandler(CallbackNames.of(handler), handler);
  }

  @Override
  public Flow handle(Incident incident) throws Exception {
    return handler.handle(incident);
  }

  @Override
  public Flow run(IncidentState incident) throws Exception {
    return handle(incident.front());
  }
}
