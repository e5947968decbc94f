package dev.mishap.agent.internal.transform;

import static org.objectweb.asm.Opcodes.*;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds where a method may throw, and what is known of its variables there. Used once. */
final class ThrowRanges {
  private static final String NO_FRAMES = "it has no stack map frames";

  private final Map<TryCatchBlockNode, List<Object>> needs = new HashMap<>();
  private final String owner;
  private final MethodNode method;
  private final Locals locals;
  private final AnalyzerAdapter verifier;

  ThrowRanges(String owner, MethodNode method, boolean withLocals) {
    this.owner = owner;
    this.method = method;
    this.locals = new Locals(owner, method, withLocals);
    this.verifier = new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
  }

  List<ThrowRange> find() {
    List<ThrowRange> ranges = new ArrayList<>();
    BitSet boundaries = locals.boundaries();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      boundaries.set(method.instructions.indexOf(block.start));
      boundaries.set(method.instructions.indexOf(block.end));
    }
    boolean open = false;
    int index = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      int opcode = instruction.getOpcode();
      if (opcode >= 0 && verifier.locals == null) {
        throw new IllegalArgumentException(NO_FRAMES);
      }
      if (mayThrow(instruction)) {
        boolean coverable = mayBeCovered(instruction);
        ThrowRange range = coverable && !open ? rangeAt(instruction, index) : null;
        if (range != null) {
          ranges.add(range);
        } else if (coverable && open) {
          ranges.set(ranges.size() - 1, ranges.get(ranges.size() - 1).to(instruction));
        }
        open = coverable && (open || range != null);
      }
      // The JIT compiles no method whose handler can be reached with different locks held.
      if (boundaries.get(index++)
          || instruction instanceof FrameNode
          || (opcode >= ISTORE && opcode <= ASTORE)
          || opcode == MONITORENTER
          || opcode == MONITOREXIT) {
        open = false;
      }
      instruction.accept(verifier);
    }
    return ranges;
  }

  private @Nullable ThrowRange rangeAt(AbstractInsnNode instruction, int index) {
    List<Local> variables = locals.at(index, verifier.locals);
    if (variables.isEmpty()) {
      return null;
    }
    List<TryCatchBlockNode> catches = new ArrayList<>();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (method.instructions.indexOf(block.start) <= index
          && index < method.instructions.indexOf(block.end)) {
        catches.add(block);
      }
    }
    List<Object> kept = new ArrayList<>();
    for (int slot = 0; slot < method.maxLocals; slot++) {
      Object type = keptType(slot, catches);
      if (type instanceof Label) {
        return null;
      }
      kept.add(type);
    }
    return new ThrowRange(instruction, instruction, variables, catches, kept);
  }

  /** Returns a type that the slot has here, and that each of these handlers accepts. */
  private Object keptType(int slot, List<TryCatchBlockNode> catches) {
    Object actual = FrameTypes.at(verifier.locals, slot);
    // Byte Buddy, if it comes later, expects each frame to start with the arguments.
    if (actual.equals(UNINITIALIZED_THIS)
        || (slot < locals.arguments().size() && actual.equals(locals.arguments().get(slot)))) {
      return actual;
    }
    Object agreed = TOP;
    for (TryCatchBlockNode block : catches) {
      Object needed = FrameTypes.at(needsOf(block), slot);
      if (agreed.equals(TOP)) {
        agreed = needed;
      } else if (!needed.equals(TOP) && !needed.equals(agreed)) {
        return actual;
      }
    }
    return agreed;
  }

  private List<Object> needsOf(TryCatchBlockNode block) {
    List<Object> slots = needs.get(block);
    for (AbstractInsnNode node = block.handler; slots == null; node = node.getNext()) {
      if (node == null || node.getOpcode() >= 0) {
        throw new IllegalArgumentException(NO_FRAMES);
      }
      if (node instanceof FrameNode frame) {
        slots = FrameTypes.toSlots(frame.local);
        needs.put(block, slots);
      }
    }
    return slots;
  }

  /** The verifier allows no handler around the call of {@code super(...)} or {@code this(...)}. */
  private boolean mayBeCovered(AbstractInsnNode instruction) {
    if (!method.name.equals("<init>")) {
      return true;
    }
    List<Object> stack = verifier.stack;
    if (instruction instanceof MethodInsnNode call && call.name.equals("<init>")) {
      int arguments = Type.getArgumentsAndReturnSizes(call.desc) >> 2;
      if (stack.get(stack.size() - arguments).equals(UNINITIALIZED_THIS)) {
        return false;
      }
    }
    return !stack.contains(UNINITIALIZED_THIS) || verifier.locals.contains(UNINITIALIZED_THIS);
  }

  private boolean mayThrow(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (opcode == GETFIELD || opcode == PUTFIELD) {
      return !isOwnField(instruction);
    }
    if (opcode == GETSTATIC || opcode == PUTSTATIC) {
      return !((FieldInsnNode) instruction).owner.equals(owner);
    }
    return (opcode >= IALOAD && opcode <= SALOAD)
        || (opcode >= IASTORE && opcode <= SASTORE)
        || (opcode >= INVOKEVIRTUAL && opcode <= CHECKCAST)
        || opcode == IDIV
        || opcode == LDIV
        || opcode == IREM
        || opcode == LREM
        || opcode == MONITORENTER
        || opcode == MULTIANEWARRAY;
  }

  /** Getters, setters and plain constructors cannot fail, and must stay small to be inlined. */
  private boolean isOwnField(AbstractInsnNode access) {
    AbstractInsnNode before = access.getPrevious();
    if (access.getOpcode() == PUTFIELD) {
      boolean plainValue = before.getOpcode() >= ACONST_NULL && before.getOpcode() <= ALOAD;
      before = plainValue ? before.getPrevious() : null;
    }
    return (method.access & ACC_STATIC) == 0
        && before instanceof VarInsnNode load
        && load.getOpcode() == ALOAD
        && load.var == 0;
  }
}
