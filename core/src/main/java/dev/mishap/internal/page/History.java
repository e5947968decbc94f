package dev.mishap.internal.page;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The most recent incidents. Safe for several threads. */
public final class History {
  private final Map<String, Dossier> byId = new LinkedHashMap<>();
  private final int capacity;

  public History(int capacity) {
    this.capacity = capacity;
  }

  public synchronized void add(Dossier dossier) {
    byId.put(dossier.id(), dossier);
    if (byId.size() > capacity) {
      byId.remove(byId.keySet().iterator().next());
    }
  }

  public synchronized @Nullable Dossier find(String id) {
    return byId.get(id);
  }

  public synchronized List<Dossier> newestFirst() {
    List<Dossier> all = new ArrayList<>(byId.values());
    Collections.reverse(all);
    return all;
  }
}
