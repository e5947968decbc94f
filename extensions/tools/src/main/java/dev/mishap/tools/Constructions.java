package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.body.ConstructorDeclaration;
import com.github.javaparser.ast.body.EnumConstantDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.stmt.ExplicitConstructorInvocationStmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Follows constructors through {@code this(...)}, {@code super(...)} and assignments to fields. */
final class Constructions {
  private final Evaluator evaluator;

  Constructions(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Instance of(ObjectCreationExpr creation, Frame frame) {
    Instance instance =
        new Instance(
            evaluator.types.resolve(creation.getType()),
            creation.getAnonymousClassBody().orElseGet(NodeList::new));
    construct(instance, instance.type, evaluator.values(creation.getArguments(), frame), frame);
    return instance;
  }

  Instance of(EnumConstantDeclaration constant, String type, Frame frame) {
    Instance instance = new Instance(type, constant.getClassBody());
    Value name = new Value.Known(constant.getNameAsString(), Source.spot(constant));
    instance.fields.putAll(Map.of("name", name, "toString", name));
    construct(instance, type, evaluator.values(constant.getArguments(), frame.deeper()), frame);
    return instance;
  }

  /** Returns what each of a type's constructors makes, whatever its arguments. */
  List<Instance> any(String type) {
    TypeDeclaration<?> declared = evaluator.types.declaration(type);
    List<Instance> all = new ArrayList<>();
    for (ConstructorDeclaration constructor :
        declared == null ? List.<ConstructorDeclaration>of() : declared.getConstructors()) {
      Instance instance = new Instance(type, List.of());
      run(constructor, type, Frame.TOP.call(constructor, List.of(), instance));
      all.add(instance);
    }
    if (all.isEmpty()) {
      all.add(new Instance(type, List.of()));
      construct(all.get(0), type, List.of(), Frame.TOP);
    }
    return all;
  }

  private void construct(Instance instance, String type, List<Value> arguments, Frame frame) {
    TypeDeclaration<?> declared = evaluator.types.declaration(type);
    if (declared == null || frame.tooDeep()) {
      BuiltIns.construct(instance, evaluator.types.compiled.load(type), arguments);
      return;
    }
    if (declared.getConstructors().isEmpty()) {
      construct(instance, evaluator.types.superclass(type), List.of(), frame.deeper());
      return;
    }
    // Where the overload is in doubt, only what all of them agree on is known.
    List<Instance> outcomes = new ArrayList<>();
    for (ConstructorDeclaration constructor : declared.getConstructors()) {
      if (Calls.accepts(constructor, arguments) && !frame.isIn(constructor)) {
        Instance outcome = new Instance(instance.type, instance.body);
        outcome.fields.putAll(instance.fields);
        run(constructor, type, frame.call(constructor, arguments, outcome));
        outcomes.add(outcome);
      }
    }
    for (Instance outcome : outcomes) {
      for (String key : outcome.fields.keySet()) {
        instance.fields.put(
            key, outcomes.stream().map(o -> o.field(key)).reduce(Value::merge).orElseThrow());
      }
    }
  }

  private void run(ConstructorDeclaration constructor, String type, Frame frame) {
    Instance self = requireNonNull(frame.self());
    ExplicitConstructorInvocationStmt first =
        constructor.getBody().getStatements().stream()
            .flatMap(statement -> statement.toExplicitConstructorInvocationStmt().stream())
            .findFirst()
            .orElse(null);
    construct(
        self,
        first != null && first.isThis() ? type : evaluator.types.superclass(type),
        first == null ? List.of() : evaluator.values(first.getArguments(), frame),
        frame);
    for (AssignExpr assignment : constructor.findAll(AssignExpr.class)) {
      String field = assignment.getTarget().toString().replaceFirst("^this\\.", "");
      boolean always =
          assignment.getOperator() == AssignExpr.Operator.ASSIGN
              && assignment.getParentNode().flatMap(Node::getParentNode).orElseThrow()
                  == constructor.getBody();
      self.fields.put(
          type + "." + field,
          always ? evaluator.value(assignment.getValue(), frame) : Value.unknown());
    }
  }
}
