package dev.mishap.internal.snapshot;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Hashes HotSpot's own record of a trace: arrays of the frames' classes, methods and bytecode
 * positions, in a private field of {@link Throwable}. It only reads, and it tests itself first. On
 * a JVM where that fails, or would print a warning, no throwable has a key.
 */
final class BacktraceKey {
  /** From this release on, the JVM can be told to warn of sun.misc.Unsafe, and later does. */
  private static final int UNSAFE_DEPRECATED = 23;

  private static final int DEEPEST = 64;
  private static final @Nullable MethodHandle BACKTRACE = getter("backtrace");
  private static final @Nullable MethodHandle STACK_TRACE = getter("stackTrace");

  /** What the field holds until the frames are made or set. */
  private static final @Nullable Object UNREAD = read(STACK_TRACE, new Throwable());

  private static final boolean WORKS = tellsPlacesApart();

  private BacktraceKey() {}

  /** Returns 0 if there is no key, as when the frames have been made or set already. */
  static long of(Throwable throwable) {
    return WORKS && read(STACK_TRACE, throwable) == UNREAD ? hashOf(throwable) : 0;
  }

  /** Whether no other thread has filled the trace in again since this key was taken. */
  static boolean still(Throwable throwable, long key) {
    return hashOf(throwable) == key;
  }

  private static long hashOf(Throwable throwable) {
    return read(BACKTRACE, throwable) instanceof Object[] arrays ? hash(1, arrays, 0) | 1 : 0;
  }

  private static long hash(long start, Object[] parts, int depth) {
    long hash = start;
    for (Object part : parts) {
      if (part instanceof short[] methods) {
        for (short method : methods) {
          hash = Fingerprint.mix(hash, method);
        }
      } else if (part instanceof int[] positions) {
        for (int position : positions) {
          hash = Fingerprint.mix(hash, position);
        }
      } else if (part instanceof Object[] nested) {
        hash = depth < DEEPEST ? hash(hash, nested, depth + 1) : hash;
      } else if (part instanceof Class<?> type) {
        // Its name too, as two classes may have the same identity hash.
        hash =
            Fingerprint.mix(
                Fingerprint.mix(hash, System.identityHashCode(type)), type.getName().hashCode());
      }
    }
    return hash;
  }

  private static boolean tellsPlacesApart() {
    long[] here = new long[2];
    for (int i = 0; i < here.length; i++) {
      here[i] = hashOf(new Throwable());
    }
    Throwable set = new Throwable();
    set.setStackTrace(new StackTraceElement[0]);
    return UNREAD != null
        && read(STACK_TRACE, set) != UNREAD
        && here[0] == here[1]
        && here[0] != hashOf(new Throwable());
  }

  private static @Nullable Object read(@Nullable MethodHandle getter, Throwable throwable) {
    try {
      return getter == null ? null : (Object) getter.invokeExact((Object) throwable);
    } catch (Throwable e) {
      return null;
    }
  }

  private static @Nullable MethodHandle getter(String name) {
    try {
      Field field = Throwable.class.getDeclaredField(name);
      MethodType type = MethodType.methodType(Object.class, Object.class);
      if (field.trySetAccessible()) {
        return MethodHandles.lookup().unreflectGetter(field).asType(type);
      }
      if (Runtime.version().feature() >= UNSAFE_DEPRECATED) {
        return null;
      }
      Class<?> unsafe = Class.forName("sun.misc.Unsafe");
      Field instance = unsafe.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object offset =
          unsafe.getMethod("objectFieldOffset", Field.class).invoke(instance.get(null), field);
      MethodHandle get =
          MethodHandles.publicLookup()
              .findVirtual(unsafe, "getObject", type.appendParameterTypes(long.class));
      return MethodHandles.insertArguments(get.bindTo(instance.get(null)), 1, offset);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return null;
    }
  }
}
