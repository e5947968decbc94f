package dev.mishap.agent.internal.transform;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Converts the verifier's types. A frame has one entry for a long, where it takes two slots. */
final class FrameTypes {
  private FrameTypes() {}

  static Object of(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> Opcodes.LONG;
      case Type.FLOAT -> Opcodes.FLOAT;
      case Type.DOUBLE -> Opcodes.DOUBLE;
      case Type.ARRAY, Type.OBJECT -> type.getInternalName();
      default -> Opcodes.INTEGER;
    };
  }

  static List<Object> toSlots(List<Object> entries) {
    List<Object> slots = new ArrayList<>();
    for (Object entry : entries) {
      slots.add(entry);
      if (isWide(entry)) {
        slots.add(Opcodes.TOP);
      }
    }
    return slots;
  }

  static Object[] toEntries(List<Object> slots) {
    List<Object> entries = new ArrayList<>();
    for (int i = 0; i < slots.size(); i += isWide(slots.get(i)) ? 2 : 1) {
      entries.add(slots.get(i));
    }
    return entries.toArray();
  }

  static Object at(List<Object> slots, int slot) {
    return slot < slots.size() ? slots.get(slot) : Opcodes.TOP;
  }

  private static boolean isWide(Object type) {
    return type.equals(Opcodes.LONG) || type.equals(Opcodes.DOUBLE);
  }
}
