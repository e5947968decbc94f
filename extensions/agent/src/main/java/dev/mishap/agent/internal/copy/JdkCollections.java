package dev.mishap.agent.internal.copy;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the first items of arrays and of the JDK's collections. A map's items are its entries.
 *
 * <p>Asking a collection is not safe in general. A wrapper passes the call on to the application's
 * code, a subclass may override it, a sorted view runs a comparator, some take a lock, and a
 * WeakHashMap changes as it is read. So each class that is read is listed here with its way, and
 * all others are left unread.
 */
final class JdkCollections {
  private static final int MOST_WRAPPERS = 8;

  private enum Way {
    /** Its iterator and its size touch only its own fields. A subclass is not read. */
    ITERATE,
    /** As that for its entries, and a subclass is read without its overrides. */
    ENTRIES,
    /** The field holds what it wraps. */
    WRAPPER,
    /** The field holds a map, whose keys are its items. */
    KEYS,
    /** The fields hold an array, the count, and perhaps the index of the first item. */
    ARRAY,
    /** The fields hold the first node, and the count. */
    NODES
  }

  private record Recipe(Way way, List<String> fields) {}

  private static final Map<String, Recipe> RECIPES = new HashMap<>();

  static {
    list(
        Way.ITERATE,
        "",
        "ArrayDeque ArrayList$SubList RegularEnumSet JumboEnumSet "
            + "Collections$EmptyList Collections$EmptySet Collections$SingletonList Collections$SingletonSet "
            + "Collections$CopiesList ImmutableCollections$List12 ImmutableCollections$ListN "
            + "ImmutableCollections$SubList ImmutableCollections$Set12 ImmutableCollections$SetN "
            + "HashMap$KeySet HashMap$Values HashMap$EntrySet LinkedHashMap$LinkedKeySet "
            + "LinkedHashMap$LinkedValues LinkedHashMap$LinkedEntrySet");
    list(Way.ENTRIES, "size", "HashMap LinkedHashMap TreeMap EnumMap IdentityHashMap");
    list(Way.ENTRIES, "count", "Hashtable");
    list(
        Way.ENTRIES,
        "",
        "concurrent.ConcurrentHashMap concurrent.ConcurrentSkipListMap "
            + "Collections$EmptyMap Collections$SingletonMap ImmutableCollections$Map1 ImmutableCollections$MapN");
    list(
        Way.WRAPPER,
        "c",
        "Collections$UnmodifiableCollection Collections$SynchronizedCollection "
            + "Collections$CheckedCollection");
    list(
        Way.WRAPPER,
        "m",
        "Collections$UnmodifiableMap Collections$SynchronizedMap Collections$CheckedMap");
    list(Way.WRAPPER, "a", "Arrays$ArrayList");
    list(Way.WRAPPER, "map", "Properties");
    list(Way.WRAPPER, "array", "concurrent.CopyOnWriteArrayList");
    list(Way.WRAPPER, "al", "concurrent.CopyOnWriteArraySet");
    list(Way.KEYS, "map", "HashSet concurrent.ConcurrentHashMap$KeySetView");
    list(
        Way.KEYS,
        "m",
        "TreeSet TreeMap$KeySet Collections$SetFromMap concurrent.ConcurrentSkipListSet");
    list(Way.ARRAY, "elementData size", "ArrayList");
    list(Way.ARRAY, "elementData elementCount", "Vector");
    list(Way.ARRAY, "queue size", "PriorityQueue concurrent.PriorityBlockingQueue");
    list(Way.ARRAY, "items count takeIndex", "concurrent.ArrayBlockingQueue");
    list(Way.NODES, "first size", "LinkedList");
    list(Way.NODES, "first count", "concurrent.LinkedBlockingDeque");
    list(
        Way.NODES,
        "head count",
        "concurrent.LinkedBlockingQueue concurrent.ConcurrentLinkedQueue "
            + "concurrent.ConcurrentLinkedDeque");
  }

  private final Access access;
  private final int most;

  JdkCollections(Access access, int most) {
    this.access = access;
    this.most = most;
  }

  private static void list(Way way, String fields, String classes) {
    for (String name : classes.split(" ", -1)) {
      RECIPES.put("java.util." + name, new Recipe(way, List.of(fields.split(" ", -1))));
    }
  }

  /** Returns null for a value that is not one of these, or that wraps one that is not. */
  @Nullable Reading read(Object value) {
    return read(value, 0);
  }

  private @Nullable Reading read(@Nullable Object value, int wrappers) {
    if (value == null || wrappers > MOST_WRAPPERS) {
      return null;
    }
    if (value.getClass().isArray()) {
      return array(value, Array.getLength(value), 0);
    }
    for (Class<?> type = Types.jdkBase(value.getClass());
        type != null;
        type = type.getSuperclass()) {
      Recipe recipe = RECIPES.get(type.getName());
      if (recipe != null) {
        return follow(recipe, type, value, wrappers);
      }
    }
    return null;
  }

  private @Nullable Reading follow(Recipe recipe, Class<?> type, Object value, int wrappers) {
    Object first = field(recipe, 0, type, value);
    return switch (recipe.way()) {
      case ITERATE ->
          value.getClass() == type && value instanceof Collection<?> items
              ? iterate(items.iterator(), items.size())
              : null;
      case ENTRIES -> entries(type, (Map<?, ?>) value, first);
      case WRAPPER -> read(first, wrappers + 1);
      case KEYS -> keys(read(first, wrappers + 1));
      case ARRAY ->
          first == null
              ? null
              : array(
                  first,
                  count(field(recipe, 1, type, value), 0),
                  count(field(recipe, 2, type, value), 0));
      case NODES -> nodes(first, count(field(recipe, 1, type, value), -1), value instanceof List);
    };
  }

  private @Nullable Object field(Recipe recipe, int index, Class<?> type, Object value) {
    String name = index < recipe.fields().size() ? recipe.fields().get(index) : "";
    return name.isEmpty() ? null : access.read(type, name, value);
  }

  private static int count(@Nullable Object field, int otherwise) {
    return field instanceof Number number ? number.intValue() : otherwise;
  }

  private Reading entries(Class<?> type, Map<?, ?> map, @Nullable Object size) {
    if (map.getClass() == type) {
      return iterate(map.entrySet().iterator(), size == null ? map.size() : count(size, -1));
    }
    Set<?> entries = (Set<?>) access.call(type, "entrySet", MethodType.methodType(Set.class), map);
    return iterate(entries.iterator(), count(size, -1));
  }

  private Reading iterate(Iterator<?> iterator, int size) {
    List<@Nullable Object> items = new ArrayList<>();
    while (items.size() < most && iterator.hasNext()) {
      items.add(iterator.next());
    }
    return Reading.list(items, iterator.hasNext() ? size : items.size());
  }

  private Reading array(Object array, int size, int start) {
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < Math.min(size, most); i++) {
      Object item = Array.get(array, (start + i) % Array.getLength(array));
      items.add(Primitive.mark(array.getClass().getComponentType(), item));
    }
    return Reading.list(items, size);
  }

  /** A queue has empty nodes, and one that has left it may point at itself. */
  private Reading nodes(@Nullable Object first, int size, boolean holdsNull) {
    List<@Nullable Object> items = new ArrayList<>();
    Object node = first;
    for (int steps = 0; node != null && items.size() < most && steps < most + 8; steps++) {
      Object item = access.read(node.getClass(), "item", node);
      if (item != null || holdsNull) {
        items.add(item);
      }
      node = access.read(node.getClass(), "next", node);
    }
    return Reading.list(items, node != null ? size : items.size());
  }

  private static @Nullable Reading keys(@Nullable Reading entries) {
    if (entries == null) {
      return null;
    }
    List<@Nullable Object> keys = new ArrayList<>();
    for (Object entry : entries.members()) {
      keys.add(entry instanceof Map.Entry<?, ?> pair ? pair.getKey() : entry);
    }
    return Reading.list(keys, entries.size());
  }
}
