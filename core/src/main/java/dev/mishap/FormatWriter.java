package dev.mishap;

/**
 * Writes the body of an HTTP answer in a format that {@link Mishap.Builder#format} added.
 *
 * <p>Called on the failing thread, and by several threads at once. A stranger reads the result, so
 * write only the incident's public parts: {@code id}, {@code status}, {@code code}, {@code type},
 * {@code title}, {@code publicMessage}, {@code fieldErrors} and {@code members}.
 */
@FunctionalInterface
public interface FormatWriter {
  /**
   * Returns the whole body. It is sent as UTF-8 and as it is, so escape what the format needs.
   *
   * @param incident the failure, classified and translated
   * @return the body, which may be empty; null counts as a failure
   * @throws Exception if it cannot. That is logged, and the caller gets a built-in format.
   */
  String write(Incident incident) throws Exception;
}
