package dev.mishap.agent.internal;

import dev.mishap.agent.internal.copy.Access;
import dev.mishap.agent.internal.record.Recorder;
import dev.mishap.agent.internal.transform.ApplicationClasses;
import dev.mishap.agent.internal.transform.BareLines;
import dev.mishap.agent.internal.transform.Transformer;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Sets the agent up. No part of it uses a lambda, as the first one costs a start-up 20 ms. */
public final class Installation {
  private static final String HOOK = "java.lang.MishapHook";
  private static final String TEMPLATE = "dev/mishap/agent/internal/Hook";

  private Installation() {}

  public static void install(@Nullable String packages, Instrumentation instrumentation)
      throws ReflectiveOperationException, IOException {
    if (Class.forName(Object.class.getModule(), HOOK) != null) {
      // Named twice, as by JAVA_TOOL_OPTIONS and on the command line.
      return;
    }
    Access access = new Access(instrumentation);
    ApplicationClasses application = ApplicationClasses.atStart(packages);
    Recorder recorder = new Recorder(access, HOOK, application);
    BareLines bareLines = new BareLines();
    Transformer transformer =
        new Transformer(application, HOOK.replace('.', '/'), bareLines, instrumentation);
    Method connect =
        defineHook(access)
            .getDeclaredMethod(
                "connect",
                BiFunction.class,
                Consumer.class,
                BiFunction.class,
                BiConsumer.class,
                Predicate.class);
    connect.setAccessible(true);
    connect.invoke(null, recorder, recorder, recorder.reader(), transformer, bareLines);
    // Each added handler loads a MethodType, and the first must not be made on an exhausted stack.
    MethodType unused = MethodType.methodType(short.class, byte.class);
    // One that can retransform runs after those that cannot, whatever the command line's order.
    // JaCoCo is of the other kind, and knows a class by a checksum of the bytes that it is given.
    instrumentation.addTransformer(transformer, true);
  }

  private static Class<?> defineHook(Access access) throws IOException, IllegalAccessException {
    ClassNode hook = new ClassNode();
    try (InputStream bytes =
        Installation.class.getModule().getResourceAsStream(TEMPLATE + ".class")) {
      new ClassReader(bytes)
          .accept(
              new ClassRemapper(
                  hook, new SimpleRemapper(Opcodes.ASM9, TEMPLATE, HOOK.replace('.', '/'))),
              ClassReader.SKIP_DEBUG);
    }
    for (MethodNode method : hook.methods) {
      // With the recorder inlined, a method that throws would be too large to be inlined itself.
      method.visitAnnotation("Ljdk/internal/vm/annotation/DontInline;", true);
    }
    ClassWriter renamed = new ClassWriter(0);
    hook.accept(renamed);
    access.open(Object.class);
    return MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup())
        .defineClass(renamed.toByteArray());
  }
}
