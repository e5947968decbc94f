package dev.mishap.agent.internal.transform;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/**
 * Adds recording handlers to a class's methods. It adds no member, moves no instruction, and loads
 * no class: every type in a new stack map frame is taken from the frames that were there.
 */
public final class ClassRewriter {
  /** HotSpot never compiles a longer method. */
  private static final int LONGEST_COMPILED = 8000;

  private static final int LONGEST_ALLOWED = 65_535;

  private ClassRewriter() {}

  /**
   * Returns the new class file, or null if no method needs a handler.
   *
   * @throws IllegalArgumentException with the reason, if the class cannot be rewritten
   */
  public static byte @Nullable [] rewrite(byte[] bytes, String hook, BareLines bareLines) {
    ClassReader reader = new ClassReader(bytes);
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    bareLines.note(type);
    boolean changed = false;
    for (int i = 0; i < type.methods.size(); i++) {
      MethodNode method = type.methods.get(i);
      if (method.instructions.size() > 0
          && (method.access & Opcodes.ACC_BRIDGE) == 0
          && !method.name.startsWith("$jacoco")) {
        changed |= rewrite(type, i, hook);
      }
    }
    if (!changed) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    type.accept(writer);
    return writer.toByteArray();
  }

  /** A method that would grow too long keeps its arguments alone, or else stays as it is. */
  private static boolean rewrite(ClassNode type, int index, String hook) {
    MethodNode method = type.methods.get(index);
    if ((type.version & 0xffff) < Opcodes.V1_6) {
      throw new IllegalArgumentException("it was compiled for Java 5 or older");
    }
    CodeSizeEvaluator size = sizeOf(method.instructions);
    int limit = size.getMinSize() <= LONGEST_COMPILED ? LONGEST_COMPILED : LONGEST_ALLOWED;
    for (boolean locals : new boolean[] {true, false}) {
      List<ThrowRange> ranges = new ThrowRanges(type.name, method, locals).find();
      if (ranges.isEmpty()) {
        break;
      }
      Handlers handlers = new Handlers(type, index, hook, ranges);
      if (size.getMaxSize() + sizeOf(handlers.code()).getMaxSize() <= limit) {
        handlers.addToMethod();
        return true;
      }
    }
    return false;
  }

  private static CodeSizeEvaluator sizeOf(InsnList code) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    code.accept(size);
    return size;
  }
}
