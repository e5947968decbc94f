package dev.mishap.port;

import dev.mishap.internal.vendor.jdk.PartialConstructors;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * Makes up exceptions and their arguments, for a {@link DryRun}. Each value comes in two variants.
 * What Mishap answers alike for both does not depend on the made-up value.
 */
public final class Samples {
  private Samples() {}

  /**
   * Returns a made-up string, boolean, primitive number or exception, or null for any other type.
   * An exception has only a message, as none of its own constructors is run.
   *
   * @param variant 0 or 1
   * @throws ReflectiveOperationException if the exception's class is abstract
   * @throws UnsupportedOperationException as {@link #construct} does
   */
  public static @Nullable Object of(Class<?> type, int variant)
      throws ReflectiveOperationException {
    String text = variant == 0 ? "abc" : "xyz";
    // A constructor may take its number for an HTTP status, so both are valid as one.
    int number = variant == 0 ? 412 : 503;
    if (Throwable.class.isAssignableFrom(type)) {
      return construct(type, Throwable.class.getConstructor(String.class), text);
    }
    return switch (MethodType.methodType(type).unwrap().returnType().getName()) {
      case "java.lang.String", "java.lang.CharSequence", "java.lang.Object" -> text;
      case "char" -> text.charAt(0);
      case "boolean" -> variant == 1;
      case "byte" -> (byte) (variant + 1);
      case "short" -> (short) number;
      case "int", "java.lang.Number" -> number;
      case "long" -> (long) number;
      case "float" -> (float) number;
      case "double" -> (double) number;
      default -> null;
    };
  }

  /**
   * Makes an object by running one constructor, whatever its visibility.
   *
   * @param constructor the type's own or a superclass's. The subclasses' are then skipped.
   * @throws ReflectiveOperationException if the type is abstract, or the constructor throws
   * @throws UnsupportedOperationException if this Java lacks the module {@code jdk.unsupported}
   */
  public static <T> T construct(
      Class<T> type, Constructor<?> constructor, @Nullable Object... arguments)
      throws ReflectiveOperationException {
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new InstantiationException(type.getName() + " is abstract");
    }
    return type.cast(PartialConstructors.of(type, constructor).newInstance(arguments));
  }
}
