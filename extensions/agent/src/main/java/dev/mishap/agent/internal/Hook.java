package dev.mishap.agent.internal;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What transformed methods and mishap-core call. It is never loaded under this name, but as {@code
 * java.lang.MishapHook}, because that package alone is seen by every class loader and module. So it
 * may mention only the JDK's types.
 */
public final class Hook {
  private static volatile @Nullable BiFunction<Throwable, String, @Nullable List<@Nullable Object>>
      opener;
  private static @Nullable Consumer<List<@Nullable Object>> recorder;
  private static @Nullable BiFunction<Throwable, StackTraceElement[], List<List<Object[]>>> reader;
  private static @Nullable BiConsumer<ClassLoader, List<String>> chooser;
  private static @Nullable Predicate<StackTraceElement> bareLines;

  private Hook() {}

  static void connect(
      BiFunction<Throwable, String, @Nullable List<@Nullable Object>> opener,
      Consumer<List<@Nullable Object>> recorder,
      BiFunction<Throwable, StackTraceElement[], List<List<Object[]>>> reader,
      BiConsumer<ClassLoader, List<String>> chooser,
      Predicate<StackTraceElement> bareLines) {
    Hook.recorder = recorder;
    Hook.reader = reader;
    Hook.chooser = chooser;
    Hook.bareLines = bareLines;
    Hook.opener = opener;
  }

  /** For core: returns the variables of each of a trace's frames, or none. */
  public static List<List<Object[]>> variables(Throwable thrown, StackTraceElement[] trace) {
    return reader == null ? List.of() : reader.apply(thrown, trace);
  }

  /** For core: whether a frame's method has no variables at its line. */
  public static boolean hasNoVariables(StackTraceElement frame) {
    return bareLines != null && bareLines.test(frame);
  }

  /** For core: passes on the packages that the settings of an application name. */
  public static void packages(ClassLoader application, List<String> packages) {
    if (chooser != null) {
      chooser.accept(application, packages);
    }
  }

  /** Returns the list that collects a frame's values, or null if they are not wanted. */
  public static @Nullable List<@Nullable Object> begin(
      Throwable thrown, @Nullable Object unused, String site) {
    var open = opener;
    // With no stack or no heap left, any work could only make things worse.
    return open == null || thrown instanceof VirtualMachineError ? null : open.apply(thrown, site);
  }

  public static @Nullable List<@Nullable Object> add(
      @Nullable List<@Nullable Object> values, @Nullable Object value) {
    if (values != null) {
      values.add(value);
    }
    return values;
  }

  public static @Nullable List<@Nullable Object> add(
      @Nullable List<@Nullable Object> values, int value) {
    return values == null ? null : add(values, (Object) value);
  }

  public static @Nullable List<@Nullable Object> add(
      @Nullable List<@Nullable Object> values, long value) {
    return values == null ? null : add(values, (Object) value);
  }

  public static @Nullable List<@Nullable Object> add(
      @Nullable List<@Nullable Object> values, float value) {
    return values == null ? null : add(values, (Object) value);
  }

  public static @Nullable List<@Nullable Object> add(
      @Nullable List<@Nullable Object> values, double value) {
    return values == null ? null : add(values, (Object) value);
  }

  public static void end(@Nullable List<@Nullable Object> values) {
    if (values != null && recorder != null) {
      recorder.accept(values);
    }
  }
}
