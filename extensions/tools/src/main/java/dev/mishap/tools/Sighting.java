package dev.mishap.tools;

import dev.mishap.exception.HasErrorCode;
import dev.mishap.exception.HasExitCode;
import dev.mishap.exception.HasPublicMessage;
import dev.mishap.exception.HasRetry;
import dev.mishap.exception.HasStatus;
import dev.mishap.exception.HttpException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One way in which an error arises: what its exception says, and a rule that comes before all. */
record Sighting(
    String type, String place, Map<Fact, Value> own, Value message, @Nullable DeclaredRule first) {

  static Sighting of(
      Instance instance, String place, @Nullable DeclaredRule first, Evaluator evaluator) {
    Function<String, Value> answer =
        method -> evaluator.calls.invoke(instance, method, List.of(), Frame.TOP);
    // A superclass that is out of sight may implement any of the interfaces.
    Value absent = evaluator.types.inSight(instance.type) ? Value.none() : Value.unknown();
    BiFunction<Class<?>, String, Value> ask =
        (face, method) -> evaluator.types.isA(instance.type, face) ? answer.apply(method) : absent;
    Value status = ask.apply(HasStatus.class, "status");
    Value retry = ask.apply(HasRetry.class, "retriable");
    return new Sighting(
        instance.type,
        place,
        Map.of(
            Fact.CODE,
            ask.apply(HasErrorCode.class, "errorCode"),
            Fact.STATUS,
            status,
            Fact.EXIT_CODE,
            ask.apply(HasExitCode.class, "exitCode"),
            Fact.RETRY,
            retry == BuiltIns.BY_STATUS ? retryFor(status) : retry,
            Fact.TITLE,
            Value.none(),
            Fact.MESSAGE,
            ask.apply(HasPublicMessage.class, "publicMessage")),
        answer.apply("getMessage"),
        first);
  }

  /** For an exception of which nothing is known but, perhaps, its code. */
  static Sighting unseen(Value code, String place, @Nullable DeclaredRule first) {
    Map<Fact, Value> own =
        Map.of(
            Fact.CODE,
            code,
            Fact.STATUS,
            Value.unknown(),
            Fact.EXIT_CODE,
            Value.unknown(),
            Fact.RETRY,
            Value.unknown());
    return new Sighting("", place, own, Value.unknown(), first);
  }

  /** Decides each fact in the order that Mishap does. */
  Map<Fact, Value> decide(List<DeclaredRule> rules, Types types) {
    List<DeclaredRule> matched = new ArrayList<>();
    if (first != null) {
      matched.add(first);
      matched.addAll(
          rulesFor(
              DeclaredRule.Kind.CODE,
              first.kind() == DeclaredRule.Kind.PREDICATE ? null : first.get(Fact.CODE).orNull(),
              rules));
    }
    matched.addAll(
        rulesFor(
            DeclaredRule.Kind.CODE, own.getOrDefault(Fact.CODE, Value.none()).orNull(), rules));
    types
        .ancestry(type)
        .forEach(ancestor -> matched.addAll(rulesFor(DeclaredRule.Kind.TYPE, ancestor, rules)));
    matched.addAll(rulesFor(DeclaredRule.Kind.CODE, strongest(Fact.CODE, matched).orNull(), rules));

    Map<Fact, Value> facts = new EnumMap<>(Fact.class);
    Stream.of(Fact.values()).forEach(fact -> facts.put(fact, strongest(fact, matched)));
    Value status = strongest(Fact.STATUS, matched).or(Value.of(500));
    facts.put(Fact.STATUS, status);
    facts.put(Fact.EXIT_CODE, strongest(Fact.EXIT_CODE, matched).or(Value.of(1)));
    facts.put(
        Fact.RETRY,
        strongest(Fact.RETRY, matched)
            .or(
                types.isA(type, VirtualMachineError.class)
                        && !types.isA(type, StackOverflowError.class)
                    ? Value.of(false)
                    : retryFor(status)));
    facts.replace(Fact.MESSAGE, DeclaredRule.OWN_MESSAGE, message);
    return facts;
  }

  private Value strongest(Fact fact, List<DeclaredRule> matched) {
    return matched.stream()
        .map(rule -> rule.get(fact))
        .reduce(Value.none(), Value::or)
        .or(own.getOrDefault(fact, Value.none()));
  }

  private static List<DeclaredRule> rulesFor(
      DeclaredRule.Kind kind, @Nullable Object target, List<DeclaredRule> rules) {
    return rules.stream()
        .filter(rule -> rule.kind() == kind && rule.target().equals(target))
        .toList();
  }

  private static Value retryFor(Value status) {
    return status.orNull() instanceof Integer n
        ? Value.of(new HttpException(n, "").retriable())
        : Value.unknown();
  }
}
