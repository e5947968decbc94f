package dev.mishap.tools;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** A rule from the builder or the settings. The target is empty if only run time can tell. */
record DeclaredRule(Kind kind, String target, String place, Map<Fact, Value> facts) {
  enum Kind {
    TYPE,
    CODE,
    PREDICATE
  }

  /** Stands for the exception's own message. */
  static final Value OWN_MESSAGE = Value.of(Fact.MESSAGE);

  DeclaredRule(Kind kind, String target, String place) {
    this(kind, target, place, new EnumMap<>(Fact.class));
  }

  Value get(Fact fact) {
    return facts.getOrDefault(fact, Value.none());
  }

  /** Sets a field by its name in a settings file or in the builder, and ignores unlisted ones. */
  void set(String field, Value value) {
    boolean off = Boolean.FALSE.equals(value.orNull());
    switch (fold(field)) {
      case "code" -> facts.put(Fact.CODE, value);
      case "status" -> facts.put(Fact.STATUS, value);
      case "exitcode" -> facts.put(Fact.EXIT_CODE, value);
      case "title" -> facts.put(Fact.TITLE, value);
      case "message" -> facts.put(Fact.MESSAGE, value);
      case "exposemessage" -> facts.put(Fact.MESSAGE, off ? Value.of("") : OWN_MESSAGE);
      case "retry" -> facts.put(Fact.RETRY, value);
      case "attempts" -> facts.putIfAbsent(Fact.RETRY, Value.of(true));
      case "outage", "discard", "stopworker" -> {
        if (!off) {
          facts.put(Fact.RETRY, Value.of(fold(field).equals("outage")));
        }
      }
      default -> {}
    }
  }

  static String fold(String field) {
    return field.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
  }
}
