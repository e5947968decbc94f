package dev.mishap.agent.internal.copy;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Takes one look at any value. It calls none of the application's code, and takes no lock. */
final class ValueReader {
  /** Entries that hold their key and value. Others, such as a wrapper's, may pass the call on. */
  private static final Set<String> PLAIN_ENTRIES =
      Set.of(
          "java.util.AbstractMap$SimpleEntry",
          "java.util.AbstractMap$SimpleImmutableEntry",
          "java.util.KeyValueHolder",
          "java.util.HashMap$Node",
          "java.util.HashMap$TreeNode",
          "java.util.LinkedHashMap$Entry",
          "java.util.TreeMap$Entry",
          "java.util.Hashtable$Entry",
          "java.util.WeakHashMap$Entry",
          "java.util.EnumMap$EntryIterator$Entry",
          "java.util.IdentityHashMap$EntryIterator$Entry",
          "java.util.concurrent.ConcurrentHashMap$MapEntry");

  private static final String WRAPPED_ENTRY =
      "java.util.Collections$UnmodifiableMap$UnmodifiableEntrySet$UnmodifiableEntry";

  private final Access access;

  ValueReader(Access access) {
    this.access = access;
  }

  /** Reads a value, with at most so many members. */
  Reading read(@Nullable Object value, int most) {
    try {
      Reading plain = JdkValues.read(value, access);
      return plain != null ? plain : open(requireNonNull(value), most);
    } catch (RuntimeException | LinkageError e) {
      // As when another thread is changing it.
      return Reading.of(Form.UNREAD, "unreadable");
    }
  }

  private Reading open(Object value, int most) {
    Class<?> type = value.getClass();
    if (Types.isProxy(type)) {
      // Its fields are empty, and would pass for the real object's.
      return Reading.of(Form.UNREAD, "proxy");
    }
    Reading items =
        type.isArray() || value instanceof Collection || value instanceof Map
            ? new JdkCollections(access, most).read(value)
            : null;
    if (items != null) {
      return value instanceof Map ? byKey(items) : items;
    }
    if (value instanceof Optional<?> optional) {
      return optional.isPresent() ? holder(optional.get()) : Reading.of(Form.VALUE, "empty");
    }
    if (value instanceof AtomicReference<?> reference) {
      return holder(reference.get());
    }
    Object pair = type.getName().equals(WRAPPED_ENTRY) ? access.read(type, "e", value) : value;
    if (pair instanceof Map.Entry<?, ?> entry
        && PLAIN_ENTRIES.contains(pair.getClass().getName())) {
      return Reading.object(
          List.of("key", "value"), Arrays.asList(entry.getKey(), entry.getValue()), 2);
    }
    // The insides of the JDK's other objects say little, and some hold keys.
    boolean closed =
        Types.isJdk(type) || type.isHidden() || type.getName().startsWith("dev.mishap.");
    return closed && !(value instanceof Throwable)
        ? Reading.of(Form.UNREAD, "")
        : fields(value, most);
  }

  private static Reading holder(@Nullable Object content) {
    return Reading.object(List.of("value"), Arrays.asList(content), 1);
  }

  /** Names each value by its key. An entry whose key is an object stays an entry. */
  private Reading byKey(Reading entries) {
    List<String> names = new ArrayList<>();
    List<@Nullable Object> values = new ArrayList<>();
    for (Object member : entries.members()) {
      if (member instanceof Map.Entry<?, ?> entry) {
        Reading key = JdkValues.read(entry.getKey(), access);
        names.add(key == null ? "[" + names.size() + "]" : key.text());
        values.add(key == null ? entry : entry.getValue());
      }
    }
    return new Reading(Form.MAP, "", entries.size(), names, values);
  }

  private Reading fields(Object value, int most) {
    List<String> names = new ArrayList<>();
    List<@Nullable Object> values = new ArrayList<>();
    int count = 0;
    if (value instanceof Throwable thrown) {
      for (Map.Entry<String, Object> part : JdkThrowables.read(thrown, access).entrySet()) {
        if (count++ < most) {
          names.add(part.getKey());
          values.add(part.getValue());
        }
      }
    }
    for (Class<?> type = value.getClass(); !Types.isJdk(type); type = type.getSuperclass()) {
      for (Field field : access.fieldsOf(type)) {
        if (count++ < most) {
          names.add(field.getName());
          values.add(Primitive.mark(field.getType(), Access.read(field, value)));
        }
      }
    }
    return Reading.object(names, values, count);
  }
}
