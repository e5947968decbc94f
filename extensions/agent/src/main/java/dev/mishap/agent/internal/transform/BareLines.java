package dev.mishap.agent.internal.transform;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Remembers the lines at which a method has no variables. They get no handler, so nothing else
 * could tell their frames from those whose values were not recorded. Thread-safe.
 */
public final class BareLines implements Predicate<StackTraceElement> {
  /** By the names of the class and the method, so that no class is kept loaded. */
  private final Map<String, Map<String, BitSet>> byClass = new ConcurrentHashMap<>();

  @Override
  public boolean test(StackTraceElement frame) {
    BitSet lines = byClass.getOrDefault(frame.getClassName(), Map.of()).get(frame.getMethodName());
    return lines != null && frame.getLineNumber() >= 0 && lines.get(frame.getLineNumber());
  }

  /** Takes a class before any handler is added to it. */
  void note(ClassNode type) {
    boolean hasNames = false;
    for (MethodNode method : type.methods) {
      hasNames |= !tableOf(method).isEmpty();
    }
    Map<String, BitSet> methods = new HashMap<>(0);
    for (MethodNode method : type.methods) {
      // In a class that was compiled without names, any slot may hold a variable.
      if ((method.access & Opcodes.ACC_STATIC) != 0
          && method.desc.startsWith("()")
          && (hasNames || method.maxLocals == 0)) {
        methods.put(method.name, linesOf(method));
      }
    }
    String name = type.name.replace('/', '.');
    if (methods.isEmpty()) {
      byClass.remove(name);
    } else {
      byClass.put(name, methods);
    }
  }

  private static List<LocalVariableNode> tableOf(MethodNode method) {
    return method.localVariables == null ? List.of() : method.localVariables;
  }

  private static BitSet linesOf(MethodNode method) {
    BitSet inScope = new BitSet();
    for (LocalVariableNode local : tableOf(method)) {
      inScope.set(method.instructions.indexOf(local.start), method.instructions.indexOf(local.end));
    }
    BitSet lines = new BitSet();
    BitSet withVariables = new BitSet();
    int line = 0;
    int index = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
      } else if (instruction.getOpcode() >= 0) {
        (inScope.get(index) ? withVariables : lines).set(line);
      }
      index++;
    }
    lines.andNot(withVariables);
    return lines;
  }
}
