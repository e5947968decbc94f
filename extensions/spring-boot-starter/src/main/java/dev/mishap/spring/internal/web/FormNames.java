package dev.mishap.spring.internal.web;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.web.bind.annotation.BindParam;

/** The names under which a query or a form gives the arguments of a class's constructor. */
final class FormNames {
  /**
   * A constructor's parameter.
   *
   * @param type that of its elements, if it has many
   */
  private record Argument(String name, String sentAs, Class<?> type, boolean many) {}

  private FormNames() {}

  /** Gives each step of a path of Java names the name in its {@code BindParam}, if it has one. */
  static String asSent(Class<?> type, String path) {
    // A map's key may have a dot in it.
    String[] stepAndRest = path.split("\\.(?![^\\[]*])", 2);
    String name = stepAndRest[0].replaceFirst("(?s)\\[.*", "");
    for (Argument argument : arguments(type)) {
      if (argument.name.equals(name)) {
        return argument.sentAs
            + stepAndRest[0].substring(name.length())
            + (stepAndRest.length == 1 ? "" : "." + asSent(argument.type, stepAndRest[1]));
      }
    }
    return path;
  }

  /** Returns the Java path of the first argument of a class, however deep it is, or null. */
  static @Nullable String pathTo(Class<?> type, String className) {
    return pathTo(type, className, new HashSet<>());
  }

  private static @Nullable String pathTo(Class<?> type, String className, Set<Class<?>> seen) {
    if (type.getName().equals(className)) {
      return "";
    }
    for (Argument argument : seen.add(type) ? arguments(type) : List.<Argument>of()) {
      String rest = pathTo(argument.type, className, seen);
      if (rest != null) {
        return ControllerParameters.join(argument.name + (argument.many ? "[]" : ""), rest);
      }
    }
    return null;
  }

  private static List<Argument> arguments(Class<?> type) {
    List<Argument> arguments = new ArrayList<>();
    try {
      if (!BeanUtils.isSimpleValueType(type)) {
        Constructor<?> constructor = BeanUtils.getResolvableConstructor(type);
        String[] names = BeanUtils.getParameterNames(constructor);
        for (int i = 0; i < names.length; i++) {
          BindParam renamed = constructor.getParameters()[i].getAnnotation(BindParam.class);
          ResolvableType whole = ResolvableType.forConstructorParameter(constructor, i);
          Class<?> element =
              whole.isArray()
                  ? whole.getComponentType().resolve()
                  : whole.asCollection().resolveGeneric(0);
          arguments.add(
              new Argument(
                  names[i],
                  renamed == null || renamed.value().isEmpty() ? names[i] : renamed.value(),
                  element == null ? whole.toClass() : element,
                  element != null));
        }
      }
    } catch (IllegalStateException notBoundByAConstructor) {
      // Its properties then have their Java names.
    }
    return arguments;
  }
}
