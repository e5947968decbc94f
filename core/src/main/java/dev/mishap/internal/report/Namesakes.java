package dev.mishap.internal.report;

import dev.mishap.internal.snapshot.StandIn;
import dev.mishap.internal.text.Cache;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives a stand-in the class name of its original, for back ends that ask the object for it. The
 * JDK's own classes are made with the masked message. For any other an empty class of that name is
 * defined, so that none of the application's code runs.
 */
public final class Namesakes {
  private static final Cache<String, Class<?>> DEFINED = new Cache<>(256);

  private Namesakes() {}

  /** Returns any other throwable as it is. */
  public static Throwable of(Throwable throwable) {
    if (!(throwable instanceof StandIn standIn)) {
      return throwable;
    }
    Throwable cause = standIn.getCause() == null ? null : of(standIn.getCause());
    Throwable copy = named(standIn, cause);
    if (copy == null) {
      return standIn;
    }
    copy.setStackTrace(standIn.getStackTrace());
    for (Throwable suppressed : standIn.getSuppressed()) {
      copy.addSuppressed(of(suppressed));
    }
    return copy;
  }

  private static @Nullable Throwable named(StandIn standIn, @Nullable Throwable cause) {
    try {
      Class<?> type =
          standIn.type().startsWith("java.")
              ? Class.forName(standIn.type(), false, ClassLoader.getPlatformClassLoader())
              : DEFINED.get(standIn.type(), Namesakes::define).orElseThrow();
      for (Constructor<?> constructor : type.getConstructors()) {
        Throwable made = make(constructor, standIn.text(), cause);
        if (made != null) {
          return made;
        }
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      // The stand-in itself has the name at the start of its message.
    }
    return null;
  }

  /** Tries a constructor with the message, the cause and blanks, and checks what came of it. */
  private static @Nullable Throwable make(
      Constructor<?> constructor, @Nullable String text, @Nullable Throwable cause) {
    Class<?>[] parameters = constructor.getParameterTypes();
    @Nullable Object[] arguments = new Object[parameters.length];
    boolean textGiven = false;
    for (int i = 0; i < parameters.length; i++) {
      if (parameters[i] == String.class && !textGiven) {
        arguments[i] = text;
        textGiven = true;
      } else if (Throwable.class.isAssignableFrom(parameters[i])) {
        arguments[i] = cause;
      } else if (parameters[i] == int.class) {
        arguments[i] = -1;
      } else if (parameters[i] == CharSequence.class) {
        arguments[i] = "";
      }
    }
    try {
      Throwable made = (Throwable) constructor.newInstance(arguments);
      if (cause != null && made.getCause() == null) {
        made.initCause(cause);
      }
      return Objects.equals(made.getMessage(), text) && made.getCause() == cause ? made : null;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  private static Optional<Class<?>> define(String name) {
    try {
      return Optional.of(new Definer().define(name, classFile(name.replace('.', '/'))));
    } catch (IOException | RuntimeException | LinkageError e) {
      return Optional.empty();
    }
  }

  /** A subclass of Exception with one constructor, for a message and a cause (JVMS, chapter 4). */
  private static byte[] classFile(String internalName) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(0xCAFEBABE);
    shorts(out, 0, 52, 10); // Java 8's format, and nine constants
    String[] texts = {
      internalName,
      "java/lang/Exception",
      "<init>",
      "(Ljava/lang/String;Ljava/lang/Throwable;)V",
      "Code"
    };
    for (String text : texts) {
      out.writeByte(1); // 1 to 5
      out.writeUTF(text);
    }
    out.write(new byte[] {7, 0, 1, 7, 0, 2}); // 6 and 7: this class and Exception
    out.write(new byte[] {12, 0, 3, 0, 4, 10, 0, 7, 0, 8}); // 8 and 9: Exception's constructor
    shorts(out, 0x31, 6, 7, 0, 0, 1); // public final, no interfaces, no fields, one method
    shorts(out, 1, 3, 4, 1, 5); // a public constructor with code
    byte[] code = {0x2a, 0x2b, 0x2c, (byte) 0xb7, 0, 9, (byte) 0xb1}; // super(message, cause)
    out.writeInt(12 + code.length);
    shorts(out, 3, 3); // its stack and its locals
    out.writeInt(code.length);
    out.write(code);
    shorts(out, 0, 0, 0); // no handlers, and no attributes of the code or the class
    return bytes.toByteArray();
  }

  private static void shorts(DataOutputStream out, int... values) throws IOException {
    for (int value : values) {
      out.writeShort(value);
    }
  }

  private static final class Definer extends ClassLoader {
    Definer() {
      super(null);
    }

    Class<?> define(String name, byte[] classFile) {
      return defineClass(name, classFile, 0, classFile.length);
    }
  }
}
