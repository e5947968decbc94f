package dev.mishap.tools;

import dev.mishap.exception.ApplicationException;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Names a compiled constructor's parameters, since class files do not keep them. */
final class ParameterNames {
  private ParameterNames() {}

  static List<String> of(Constructor<?> constructor) {
    List<Class<?>> types = List.of(constructor.getParameterTypes());
    boolean coded = ApplicationException.class.isAssignableFrom(constructor.getDeclaringClass());
    int texts = Collections.frequency(types, String.class);
    List<String> names = new ArrayList<>();
    for (Class<?> type : types) {
      String name = "argument" + (names.size() + 1);
      if (Throwable.class.isAssignableFrom(type) && !names.contains("cause")) {
        name = "cause";
      } else if (coded && type == int.class) {
        name = "status";
      } else if (coded && type == String.class) {
        name = texts > 1 && !names.contains("errorCode") ? "errorCode" : "message";
      } else if (type == String.class
          && texts == 1
          && !keepsOtherText(constructor.getDeclaringClass())) {
        name = "message";
      }
      names.add(name);
    }
    return names;
  }

  /** NoSuchFileException's one string, for example, is a file and not a message. */
  private static boolean keepsOtherText(Class<?> type) {
    return Stream.of(type.getMethods())
        .anyMatch(
            method ->
                method.getReturnType() == String.class
                    && !List.of("getMessage", "getLocalizedMessage", "toString")
                        .contains(method.getName()));
  }
}
