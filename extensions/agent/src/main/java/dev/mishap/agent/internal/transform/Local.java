package dev.mishap.agent.internal.transform;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** An argument or a local variable. Each is made once for a method, and compared by identity. */
final class Local {
  private final String name;
  private final int slot;
  private final Type type;

  Local(String name, int slot, Type type) {
    this.name = name;
    this.slot = slot;
    this.type = type.getSort() >= Type.ARRAY ? Type.getObjectType("java/lang/Object") : type;
  }

  int slot() {
    return slot;
  }

  /** Returns the first letter of its descriptor, and then its name. */
  String label() {
    return type.getDescriptor().charAt(0) + name;
  }

  int loadOpcode() {
    return type.getOpcode(Opcodes.ILOAD);
  }

  /** Returns the descriptor of the type that it has on the operand stack. */
  String stackDescriptor() {
    return type.getSort() <= Type.INT ? "I" : type.getDescriptor();
  }

  Object frameType() {
    return FrameTypes.of(type);
  }

  /** Whether a slot in this state may be read as this variable. A table may claim it too early. */
  boolean isIn(Object slotType) {
    return type.getSort() == Type.OBJECT
        ? slotType instanceof String || slotType.equals(Opcodes.NULL)
        : slotType.equals(frameType());
  }
}
