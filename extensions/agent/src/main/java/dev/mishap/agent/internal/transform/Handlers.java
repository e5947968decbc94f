package dev.mishap.agent.internal.transform;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.*;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Writes the code that goes after a method's last instruction. For each range, it amounts to:
 *
 * <pre>{@code
 * catch (Throwable thrown) {
 *   try {
 *     end(add(add(begin(thrown, "Ib;La"), b), a));
 *   } catch (Throwable ignored) {}
 *   throw thrown;
 * }
 * }</pre>
 *
 * <p>It comes before the method's own handlers, and they cover its last statement. Ranges share the
 * calls for the variables that they have in common, because the JIT inlines only short methods.
 */
final class Handlers {
  private static final String THROWABLE = "java/lang/Throwable";
  private static final String VALUES = "java/util/List";

  private final InsnList code = new InsnList();
  private final List<TryCatchBlockNode> ownBlocks = new ArrayList<>();
  private final Map<List<?>, Map<List<Local>, LabelNode>> entries = new LinkedHashMap<>();
  private final ClassNode type;
  private final int index;
  private final MethodNode method;
  private final String hook;
  private final List<ThrowRange> ranges;

  /** The slot that holds the throwable. */
  private final int thrown;

  Handlers(ClassNode type, int index, String hook, List<ThrowRange> ranges) {
    this.type = type;
    this.index = index;
    this.method = type.methods.get(index);
    this.hook = hook;
    this.ranges = ranges;
    this.thrown = method.maxLocals;
    List<ThrowRange> samples = new ArrayList<>();
    for (ThrowRange range : ranges) {
      if (entries.putIfAbsent(groupOf(range), new LinkedHashMap<>()) == null) {
        samples.add(range);
      }
      entriesOf(range).putIfAbsent(range.variables(), new LabelNode());
    }
    for (int group = 0; group < samples.size(); group++) {
      writeGroup(samples.get(group), (type.name.hashCode() * 8191 + index) * 127 + group);
    }
  }

  InsnList code() {
    return code;
  }

  void addToMethod() {
    List<TryCatchBlockNode> first = new ArrayList<>();
    for (ThrowRange range : ranges) {
      LabelNode start = new LabelNode();
      LabelNode end = new LabelNode();
      method.instructions.insertBefore(range.first(), start);
      method.instructions.insert(range.last(), end);
      first.add(new TryCatchBlockNode(start, end, entriesOf(range).get(range.variables()), null));
    }
    method.tryCatchBlocks.addAll(0, first);
    method.tryCatchBlocks.addAll(ownBlocks);
    method.instructions.add(code);
    method.maxLocals++;
    method.maxStack = Math.max(method.maxStack, 3);
  }

  /** Ranges can share code if the same handlers take the throwable next, and need the same. */
  private static List<?> groupOf(ThrowRange range) {
    return List.of(range.catches(), range.kept());
  }

  private Map<List<Local>, LabelNode> entriesOf(ThrowRange range) {
    return requireNonNull(entries.get(groupOf(range)));
  }

  private void writeGroup(ThrowRange sample, int number) {
    Map<List<Local>, LabelNode> steps = new LinkedHashMap<>();
    for (List<Local> variables : entriesOf(sample).keySet()) {
      for (int count = 0; count <= variables.size(); count++) {
        steps.putIfAbsent(variables.subList(0, count), new LabelNode());
      }
    }
    LabelNode ignore = new LabelNode();
    for (Map.Entry<List<Local>, LabelNode> entry : entriesOf(sample).entrySet()) {
      place(entry.getValue(), sample, entry.getKey(), THROWABLE, false);
      code.add(new InsnNode(DUP));
      code.add(new VarInsnNode(ASTORE, thrown));
      LabelNode start = mark();
      code.add(uncompiled());
      code.add(new LdcInsnNode(site(number, entry.getKey())));
      call("begin", "(L" + THROWABLE + ";Ljava/lang/Object;Ljava/lang/String;)L" + VALUES + ";");
      ownBlocks.add(new TryCatchBlockNode(start, mark(), ignore, null));
      code.add(new JumpInsnNode(GOTO, steps.get(entry.getKey())));
    }
    // Longest first: a jump backwards would count as a loop.
    List<List<Local>> order = new ArrayList<>(steps.keySet());
    Collections.reverse(order);
    LabelNode start = requireNonNull(steps.get(order.get(0)));
    for (List<Local> variables : order) {
      LabelNode step = requireNonNull(steps.get(variables));
      if (code.getLast() instanceof JumpInsnNode jump && jump.label == step) {
        code.remove(jump);
      }
      place(step, sample, variables, VALUES, true);
      if (!variables.isEmpty()) {
        Local last = variables.get(variables.size() - 1);
        code.add(new VarInsnNode(last.loadOpcode(), last.slot()));
        call("add", "(L" + VALUES + ";" + last.stackDescriptor() + ")L" + VALUES + ";");
        code.add(new JumpInsnNode(GOTO, steps.get(variables.subList(0, variables.size() - 1))));
      }
    }
    call("end", "(L" + VALUES + ";)V");
    LabelNode rethrow = mark();
    ownBlocks.add(new TryCatchBlockNode(start, rethrow, ignore, null));
    rethrow();
    place(ignore, sample, List.of(), THROWABLE, true);
    rethrow();
    LabelNode end = mark();
    for (TryCatchBlockNode block : sample.catches()) {
      ownBlocks.add(new TryCatchBlockNode(rethrow, end, block.handler, block.type));
    }
  }

  /**
   * Returns a constant that nothing else loads. The JIT compiles nothing past one that was never
   * loaded, so until a method first throws, its objects need not exist for the handler's sake.
   */
  private AbstractInsnNode uncompiled() {
    if ((type.version & 0xffff) < V1_7) {
      return new InsnNode(ACONST_NULL);
    }
    StringBuilder descriptor = new StringBuilder("(B");
    for (int rest = index; rest > 0; rest >>= 3) {
      descriptor.append("BCDFIJSZ".charAt(rest & 7));
    }
    return new LdcInsnNode(Type.getMethodType(descriptor + ")S"));
  }

  /** Returns the group's number and then the variables' labels, which hold no semicolon. */
  private static String site(int number, List<Local> variables) {
    StringBuilder site = new StringBuilder(Integer.toHexString(number));
    for (Local variable : variables) {
      site.append(';').append(variable.label());
    }
    return site.toString();
  }

  private void place(
      LabelNode label, ThrowRange range, List<Local> variables, String onStack, boolean stored) {
    List<Object> slots = new ArrayList<>(range.kept());
    for (Local variable : variables) {
      if (slots.get(variable.slot()).equals(TOP)) {
        slots.set(variable.slot(), variable.frameType());
      }
    }
    if (stored) {
      slots.add(THROWABLE);
    }
    Object[] locals = FrameTypes.toEntries(slots);
    code.add(label);
    code.add(new FrameNode(F_NEW, locals.length, locals, 1, new Object[] {onStack}));
  }

  private LabelNode mark() {
    LabelNode label = new LabelNode();
    code.add(label);
    return label;
  }

  private void call(String name, String descriptor) {
    code.add(new MethodInsnNode(INVOKESTATIC, hook, name, descriptor, false));
  }

  private void rethrow() {
    code.add(new VarInsnNode(ALOAD, thrown));
    code.add(new InsnNode(ATHROW));
  }
}
