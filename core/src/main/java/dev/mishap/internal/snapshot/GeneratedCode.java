package dev.mishap.internal.snapshot;

import java.util.List;

/** Knows the classes that are made at run time, whose names differ from one run to the next. */
final class GeneratedCode {
  private static final List<String> MARKS =
      List.of(
          "$$", "$Proxy", "$HibernateProxy", "$MockitoMock", "$ByteBuddy", "$auxiliary$", "/0x");

  /** Compilers use two dollar signs as well. */
  private static final List<String> COMPILED = List.of("$$anon", "$$inlined", "$$special");

  private static final List<String> ACCESSORS =
      List.of(
          "GeneratedMethodAccessor",
          "GeneratedConstructorAccessor",
          "GeneratedSerializationConstructorAccessor");

  private GeneratedCode() {}

  static boolean is(String className) {
    return markAt(className) >= 0;
  }

  /** Whether a frame only passes a call on: a proxy's, an accessor's, or reflection's. */
  static boolean isPlumbing(StackTraceElement frame) {
    String name = frame.getClassName();
    if (name.startsWith("java.lang.reflect.")
        || name.startsWith("java.lang.invoke.")
        || name.startsWith("jdk.internal.reflect.")
        || name.startsWith("sun.reflect.")
        || name.startsWith("org.codehaus.groovy.runtime.callsite.")) {
      return true;
    }
    // Whatever made it, a class with no source has no lines, and a number keeps its name apart.
    return is(name)
        || "<generated>".equals(frame.getFileName())
        || (frame.getLineNumber() < 0 && frame.getFileName() == null && isNumbered(name));
  }

  /**
   * Hashes the name of a class or a method without the numbers that compilers give to lambdas and
   * anonymous classes. Those change whenever another is added higher up in the file.
   */
  static int stableHash(String name) {
    String stable = stableName(name);
    int hash = 0;
    boolean numbering = false;
    for (int i = 0; i < stable.length(); i++) {
      char c = stable.charAt(i);
      if (!numbering || c < '0' || c > '9') {
        hash = 31 * hash + c;
        numbering = c == '$' || c == '-' || (c == 'e' && stable.startsWith("_closure", i - 7));
      }
    }
    return hash;
  }

  /** Returns the part of a class's name that is the same in every run. */
  private static String stableName(String className) {
    int mark = markAt(className);
    if (mark >= 0) {
      return className.substring(0, mark);
    }
    // Script engines number their scripts, or name them by a hash or the time.
    int simple = className.lastIndexOf('.') + 1;
    return className.regionMatches(true, simple, "script", 0, 6)
            && className.length() > simple + 6
            && "0123456789_".indexOf(className.charAt(simple + 6)) >= 0
        ? className.substring(0, simple + 6)
        : className;
  }

  private static int markAt(String name) {
    boolean marked = name.indexOf('$') >= 0 || name.indexOf('/') >= 0;
    if (!marked && !isNumbered(name)) {
      return -1;
    }
    for (String compiled : COMPILED) {
      if (name.contains(compiled)) {
        return -1;
      }
    }
    for (String mark : marked ? MARKS : ACCESSORS) {
      int at = name.indexOf(mark);
      // A nested class may well be called ProxySettings.
      if (at >= 0 && (!mark.equals("$Proxy") || isNumbered(name))) {
        return at;
      }
    }
    return -1;
  }

  private static boolean isNumbered(String name) {
    for (int i = name.length() - 1; i >= 0 && name.charAt(i) != '.'; i--) {
      if (name.charAt(i) >= '0' && name.charAt(i) <= '9') {
        return true;
      }
    }
    return false;
  }
}
