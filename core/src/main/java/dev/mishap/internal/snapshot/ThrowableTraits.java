package dev.mishap.internal.snapshot;

import java.io.PrintStream;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** What a class of throwable does differently from {@link Throwable}. */
final class ThrowableTraits extends ClassValue<Integer> {
  // The values are the JDK's, as one of Mishap's would tie its class loader to the JDK's classes.
  private static final ThrowableTraits TRAITS = new ThrowableTraits();

  private static final int OWN_TEXT = 1;
  private static final int OWN_WRITER_TRACE = 2;
  private static final int OWN_STREAM_TRACE = 4;
  private static final int JDBC = 8;
  private static final int JMS = 16;

  private ThrowableTraits() {}

  /** Whether toString may say something other than the class's name and the message. */
  static boolean hasOwnText(Throwable throwable) {
    return has(throwable, OWN_TEXT);
  }

  static boolean printsItself(Throwable throwable) {
    return has(throwable, OWN_WRITER_TRACE | OWN_STREAM_TRACE);
  }

  static boolean printsItselfToWriters(Throwable throwable) {
    return has(throwable, OWN_WRITER_TRACE);
  }

  /** Returns JDBC's next exception or JMS's linked one. By name, as either API may be absent. */
  static @Nullable Throwable linked(Throwable throwable) {
    if (!has(throwable, JDBC | JMS)) {
      return null;
    }
    try {
      Class<?> api = throwable.getClass();
      while (linkOf(api) == 0) {
        api = api.getSuperclass();
      }
      return (Throwable)
          api.getMethod(linkOf(api) == JDBC ? "getNextException" : "getLinkedException")
              .invoke(throwable);
    } catch (Throwable e) {
      return null;
    }
  }

  @Override
  protected Integer computeValue(Class<?> type) {
    int traits = 0;
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      traits |= linkOf(each);
    }
    if (overrides(type, "toString") || overrides(type, "getLocalizedMessage")) {
      traits |= OWN_TEXT;
    }
    if (overrides(type, "printStackTrace", PrintWriter.class)) {
      traits |= OWN_WRITER_TRACE;
    }
    if (overrides(type, "printStackTrace", PrintStream.class)) {
      traits |= OWN_STREAM_TRACE;
    }
    return traits;
  }

  private static int linkOf(Class<?> type) {
    return switch (type.getName()) {
      case "java.sql.SQLException" -> JDBC;
      case "jakarta.jms.JMSException", "javax.jms.JMSException" -> JMS;
      default -> 0;
    };
  }

  private static boolean has(Throwable throwable, int traits) {
    return (TRAITS.get(throwable.getClass()) & traits) != 0;
  }

  private static boolean overrides(Class<?> type, String method, Class<?>... parameters) {
    try {
      return type.getMethod(method, parameters).getDeclaringClass() != Throwable.class;
    } catch (NoSuchMethodException | LinkageError | SecurityException e) {
      return true;
    }
  }
}
