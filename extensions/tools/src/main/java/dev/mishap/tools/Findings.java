package dev.mishap.tools;

import java.util.Set;
import java.util.TreeSet;

/** Problems, which fail the catalog, and notes on what it could not know. */
record Findings(Set<String> problems, Set<String> notes) {
  Findings() {
    this(new TreeSet<>(), new TreeSet<>());
  }

  void problem(String text) {
    problems.add(text);
  }

  void note(String text) {
    notes.add(text);
  }
}
