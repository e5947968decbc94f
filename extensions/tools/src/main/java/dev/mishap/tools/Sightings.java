package dev.mishap.tools;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import dev.mishap.exception.HasErrorCode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds every place where an error can get a code. */
record Sightings(SourceTree tree, Evaluator evaluator, BuilderRules builder) {

  List<Sighting> find(List<DeclaredRule> rules) {
    Types types = evaluator.types;
    List<Sighting> all = new ArrayList<>();
    List<MethodCallExpr> calls = tree.all(MethodCallExpr.class);
    for (ObjectCreationExpr creation : tree.all(ObjectCreationExpr.class)) {
      if (types.isA(types.resolve(creation.getType()), HasErrorCode.class)
          && types.isA(types.resolve(creation.getType()), Throwable.class)) {
        all.addAll(at(creation, calls));
      }
    }
    for (TypeDeclaration<?> type : types.declarations()) {
      String name = Types.nameOf(type);
      if (isConcrete(type) && types.isA(name, HasErrorCode.class)) {
        all.addAll(notYetSeen(name, Source.place(type.getName()), all));
      }
    }
    for (DeclaredRule rule : rules) {
      if (rule.get(Fact.CODE) instanceof Value.None || builder.translations.containsValue(rule)) {
        continue;
      }
      if (rule.kind() != DeclaredRule.Kind.TYPE) {
        all.add(Sighting.unseen(Value.none(), rule.place(), rule));
      } else {
        for (String type : matchedBy(rule.target())) {
          if (all.stream().noneMatch(seen -> seen.type().equals(type))) {
            all.addAll(ofType(type, rule.place()));
          }
        }
      }
    }
    return all;
  }

  /** Subclasses count, as each may have a status of its own. */
  private List<String> matchedBy(String target) {
    List<String> found =
        evaluator.types.declarations().stream()
            .filter(Sightings::isConcrete)
            .map(Types::nameOf)
            .filter(type -> evaluator.types.ancestry(type).contains(target))
            .toList();
    return found.isEmpty() ? List.of(target) : found;
  }

  private static boolean isConcrete(TypeDeclaration<?> type) {
    return type instanceof ClassOrInterfaceDeclaration c && !c.isInterface() && !c.isAbstract();
  }

  /** A helper that takes the code as a parameter is followed to its callers. */
  private List<Sighting> at(ObjectCreationExpr creation, List<MethodCallExpr> calls) {
    Sighting direct = sighting(creation, Frame.TOP, creation);
    MethodDeclaration helper =
        creation.stream(Node.TreeTraversal.PARENTS)
            .flatMap(
                node ->
                    node instanceof MethodDeclaration method ? Stream.of(method) : Stream.empty())
            .findFirst()
            .orElse(null);
    List<Sighting> found = new ArrayList<>();
    if (direct.own().get(Fact.CODE) instanceof Value.Unknown
        && helper != null
        && (helper.isStatic() || helper.isPrivate())) {
      for (MethodCallExpr call : calls) {
        if (call.getName().equals(helper.getName())) {
          List<Value> arguments = evaluator.values(call.getArguments(), Frame.TOP);
          List<MethodDeclaration> targets = evaluator.calls.targets(call, arguments);
          if (targets.stream().anyMatch(target -> target == helper)) {
            found.add(
                sighting(
                    creation,
                    targets.size() == 1 ? Frame.TOP.call(helper, arguments, null) : Frame.TOP,
                    call));
          }
        }
      }
    }
    return found.isEmpty() ? List.of(direct) : found;
  }

  private Sighting sighting(ObjectCreationExpr creation, Frame frame, Node at) {
    return Sighting.of(
        evaluator.constructions.of(creation, frame),
        Source.place(at),
        builder.translations.get(Source.spot(creation)),
        evaluator);
  }

  /** Constructors that no {@code new} in these sources calls still define codes. */
  private List<Sighting> notYetSeen(String type, String place, List<Sighting> all) {
    List<Sighting> seen = all.stream().filter(sighting -> sighting.type().equals(type)).toList();
    boolean extended =
        evaluator.types.declarations().stream()
            .anyMatch(other -> evaluator.types.superclass(Types.nameOf(other)).equals(type));
    return ofType(type, place).stream()
        .filter(
            sighting -> {
              Value code = sighting.own().get(Fact.CODE);
              return code instanceof Value.Known
                  ? seen.stream().noneMatch(other -> code.equals(other.own().get(Fact.CODE)))
                  : seen.isEmpty() && !extended;
            })
        .toList();
  }

  private List<Sighting> ofType(String type, String place) {
    return evaluator.constructions.any(type).stream()
        .map(instance -> Sighting.of(instance, place, null, evaluator))
        .toList();
  }
}
