package dev.mishap;

/**
 * One step of a {@link Stage}. The handler pushed last runs first.
 *
 * <p>Called on the failing thread, and by several threads at once. If it throws, that is logged and
 * the other handlers go on.
 */
@FunctionalInterface
public interface Handler {
  /** Reads or changes the incident, and says whether the stage goes on. */
  Flow handle(Incident incident) throws Exception;
}
