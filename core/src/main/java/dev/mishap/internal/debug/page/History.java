package dev.mishap.internal.debug.page;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The most recent incidents. Safe for several threads. */
public final class History {
  private final Map<String, DebugPageModel> byId = new LinkedHashMap<>();
  private final int capacity;

  public History(int capacity) {
    this.capacity = capacity;
  }

  public synchronized void add(DebugPageModel incident) {
    byId.put(incident.id(), incident);
    if (byId.size() > capacity) {
      byId.remove(byId.keySet().iterator().next());
    }
  }

  public synchronized List<DebugPageModel> newestFirst() {
    List<DebugPageModel> all = new ArrayList<>(byId.values());
    Collections.reverse(all);
    return all;
  }
}
