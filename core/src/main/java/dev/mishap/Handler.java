package dev.mishap;

/**
 * One step of a {@link Stage}. The handler pushed last runs first.
 *
 * <p>Called on the failing thread, and by several threads at once. If it throws, that is logged and
 * the other handlers go on.
 */
@FunctionalInterface
public interface Handler {
  /**
   * Reads or changes the incident, and says whether the stage goes on.
   *
   * @param incident belongs to this thread, and must not be kept
   * @return how to go on; null counts as a failure
   * @throws Exception if it fails. That is logged, and the next handler runs.
   */
  Flow handle(Incident incident) throws Exception;
}
