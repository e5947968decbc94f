package dev.mishap.internal.json;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A failure of Jackson 2 or 3 to read a document, in terms that are the same for both.
 *
 * @param path from the document's root to the value
 * @param parsedNames the names on the way to where the parser stopped, with "" for an index
 * @param type what the value should have become, if that is known
 * @param rejected the value or the type id that was refused, or what a constructor threw
 * @param message Jackson's own, which a client must never see
 * @param line from 1, or less if it is not known
 * @param input gives the stream, reader, text or bytes that were being read, if that is known
 * @param converter converts a value to a class, as that Jackson does by default
 */
public record JsonFailure(
    Kind kind,
    List<Step> path,
    List<String> parsedNames,
    @Nullable Class<?> type,
    @Nullable Object rejected,
    String message,
    int line,
    int column,
    Supplier<@Nullable Object> input,
    BiFunction<Object, Class<?>, Object> converter) {

  enum Kind {
    SYNTAX,
    OVER_LIMIT,
    OVERFLOW,
    UNKNOWN_FIELD,
    SUBTYPE,
    NULL,
    MISMATCH,
    /** The application's constructor, setter or deserializer threw. */
    REFUSED
  }

  /**
   * A property, a map's key or an index.
   *
   * @param owner the object that has it, or that object's class
   * @param name null for an index
   */
  record Step(@Nullable Object owner, @Nullable String name, int index) {}

  /**
   * Reads the outermost of Jackson's exceptions in a chain. Returns null if there is none, or if no
   * other document would have fared better: the class cannot be read at all, or the stream broke.
   */
  public static @Nullable JsonFailure in(List<Throwable> chain) {
    try {
      if (chain.stream().anyMatch(JsonFailure::isServersFault)) {
        return null;
      }
      for (Throwable link : chain) {
        // By name, so that other failures load nothing of Jackson's.
        for (Class<?> type = link.getClass(); type != null; type = type.getSuperclass()) {
          if (type.getName().equals("com.fasterxml.jackson.core.JsonProcessingException")) {
            return Jackson2Failures.read(link);
          } else if (type.getName().equals("tools.jackson.core.JacksonException")) {
            return Jackson3Failures.read(link);
          }
        }
      }
    } catch (RuntimeException | LinkageError otherVersionOrLoader) {
      // The failure is then answered without field errors.
    }
    return null;
  }

  private static boolean isServersFault(Throwable link) {
    return link instanceof Error
        || link.getClass().getName().endsWith(".jackson.databind.exc.InvalidDefinitionException");
  }

  /** Returns what the client is told. */
  public InputError error() {
    try {
      return new JsonErrors(this).error();
    } catch (RuntimeException | LinkageError classCannotBeInspected) {
      return InputError.invalid("");
    }
  }
}
