package dev.mishap.agent.internal.copy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Copies one frame's variables. It goes level by level, so that what is near a variable is copied
 * before what is far from another. Used once.
 *
 * <p>A copy is made of the JDK's types, since core may be in any class loader. It is an array of
 * the name, the type's short name, the {@link Form}'s name, the text, the size, and a list of the
 * members' copies. Later releases may add to the array's end.
 */
public final class FrameCopy {
  private static final int DEEPEST = 4;
  private static final int MOST_MEMBERS = 32;
  private static final int MOST_IN_A_VARIABLE = 160;
  private static final int MOST_IN_A_FRAME = 600;

  /** A value that is yet to be read, and the list that its copy joins. */
  private record Waiting(
      String name,
      @Nullable Object value,
      @Nullable Waiting parent,
      int variable,
      int depth,
      List<Object[]> copies) {}

  private final Queue<Waiting> waiting = new ArrayDeque<>();
  private final List<Object[]> variables = new ArrayList<>();
  private final ValueReader reader;
  private final int room;
  private int size;

  /** Starts a copy whose members may be so many. The variables themselves are always copied. */
  public FrameCopy(Access access, int room) {
    this.reader = new ValueReader(access);
    this.room = Math.min(room, MOST_IN_A_FRAME);
  }

  /** Adds a variable, with the first letter of its descriptor. */
  public void add(String name, char kind, @Nullable Object value) {
    waiting.add(new Waiting(name, Primitive.mark(kind, value), null, size++, 0, variables));
  }

  public List<Object[]> finish() {
    int[] spent = new int[size];
    for (Waiting next = waiting.poll(); next != null; next = waiting.poll()) {
      int left = Math.min(room - size, MOST_IN_A_VARIABLE - spent[next.variable()]);
      int most = next.depth() == DEEPEST ? 0 : Math.max(0, Math.min(left, MOST_MEMBERS));
      Object value = next.value() instanceof Primitive plain ? plain.boxed() : next.value();
      Reading reading =
          isOwnAncestor(next) ? Reading.of(Form.UNREAD, "cycle") : reader.read(value, most);
      List<Object[]> members = reading.members().isEmpty() ? List.of() : new ArrayList<>();
      for (int i = 0; i < reading.members().size(); i++) {
        String name = reading.form() == Form.LIST ? "[" + i + "]" : reading.names().get(i);
        waiting.add(
            new Waiting(
                name, reading.members().get(i), next, next.variable(), next.depth() + 1, members));
      }
      size += reading.members().size();
      spent[next.variable()] += reading.members().size();
      String type =
          next.value() instanceof Primitive plain
              ? plain.type()
              : value == null ? "" : Types.nameOf(value);
      next.copies()
          .add(
              new Object[] {
                next.name(), type, reading.form().name(), reading.text(), reading.size(), members
              });
    }
    return variables;
  }

  /** Returns how many values were copied. */
  public int size() {
    return size;
  }

  private static boolean isOwnAncestor(Waiting item) {
    for (Waiting above = item.parent(); above != null; above = above.parent()) {
      if (above.value() == item.value()) {
        return true;
      }
    }
    return false;
  }
}
