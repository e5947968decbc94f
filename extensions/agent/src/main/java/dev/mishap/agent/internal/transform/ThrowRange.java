package dev.mishap.agent.internal.transform;

import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A run of instructions that may throw, and over which nothing of interest changes.
 *
 * @param catches the method's own handlers that cover it, in their order
 * @param kept the type of each slot that must outlast the recording, as those handlers need it
 */
record ThrowRange(
    AbstractInsnNode first,
    AbstractInsnNode last,
    List<Local> variables,
    List<TryCatchBlockNode> catches,
    List<Object> kept) {

  ThrowRange to(AbstractInsnNode end) {
    return new ThrowRange(first, end, variables, catches, kept);
  }
}
