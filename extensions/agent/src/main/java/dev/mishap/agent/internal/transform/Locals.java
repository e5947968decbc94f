package dev.mishap.agent.internal.transform;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** A method's variables: those of its table, or without one its arguments. */
final class Locals {
  private static final int MOST_IN_A_FRAME = 64;

  /** A variable, and the indexes of the instructions between which it has its name. */
  private record Scope(Local local, int start, int end) {}

  private final List<Scope> scopes = new ArrayList<>();
  private final List<Object> arguments;

  Locals(String owner, MethodNode method, boolean withLocals) {
    List<Object> declared = new ArrayList<>();
    int slot = 0;
    if ((method.access & Opcodes.ACC_STATIC) == 0) {
      declared.add(owner);
      scopes.add(
          new Scope(new Local("this", slot++, Type.getObjectType(owner)), 0, Integer.MAX_VALUE));
    }
    Type[] types = Type.getArgumentTypes(method.desc);
    for (int i = 0; i < types.length; slot += types[i++].getSize()) {
      declared.add(FrameTypes.of(types[i]));
      scopes.add(
          new Scope(
              new Local(nameOf(method, i, types.length), slot, types[i]), 0, Integer.MAX_VALUE));
    }
    arguments = FrameTypes.toSlots(declared);
    if (method.localVariables != null && !method.localVariables.isEmpty()) {
      scopes.clear();
      readTable(method, withLocals ? Integer.MAX_VALUE : slot);
    }
  }

  /** Returns the declared types of the first slots. */
  List<Object> arguments() {
    return arguments;
  }

  /** Returns the indexes of the labels at which a variable's scope starts or ends. */
  BitSet boundaries() {
    BitSet indexes = new BitSet();
    for (Scope scope : scopes) {
      if (scope.end() != Integer.MAX_VALUE) {
        indexes.set(scope.start());
        indexes.set(scope.end());
      }
    }
    return indexes;
  }

  /** Returns the variables that have a value at an instruction, in the order of their slots. */
  List<Local> at(int instruction, List<Object> slots) {
    Local[] bySlot = new Local[slots.size()];
    for (Scope scope : scopes) {
      Local local = scope.local();
      if (scope.start() <= instruction
          && instruction < scope.end()
          && local.isIn(FrameTypes.at(slots, local.slot()))) {
        bySlot[local.slot()] = local;
      }
    }
    List<Local> live = new ArrayList<>();
    for (Local local : bySlot) {
      if (local != null && live.size() < MOST_IN_A_FRAME) {
        live.add(local);
      }
    }
    return live;
  }

  private void readTable(MethodNode method, int slots) {
    // One variable may have several entries, as in the copies of a finally block.
    Map<String, Local> made = new HashMap<>();
    for (LocalVariableNode entry : method.localVariables) {
      if (entry.index < slots && !isCompilers(entry.name)) {
        Local local = new Local(entry.name, entry.index, Type.getType(entry.desc));
        Local earlier = made.putIfAbsent(entry.index + local.label(), local);
        scopes.add(
            new Scope(
                earlier == null ? local : earlier,
                method.instructions.indexOf(entry.start),
                method.instructions.indexOf(entry.end)));
      }
    }
  }

  /** Kotlin marks inlined code and coroutines with variables, and Java's {@code _} has no name. */
  private static boolean isCompilers(String name) {
    return name.isEmpty()
        || name.equals("this$0")
        || name.endsWith("$iv")
        || (name.startsWith("$")
            && (name.startsWith("$i$")
                || List.of("$completion", "$continuation", "$result").contains(name)));
  }

  private static String nameOf(MethodNode method, int index, int count) {
    String name =
        method.parameters != null && method.parameters.size() == count
            ? method.parameters.get(index).name
            : null;
    return name != null ? name : "arg" + index;
  }
}
