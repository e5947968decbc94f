package dev.mishap.tools;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.CallableDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.stmt.ReturnStmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows calls to methods of the sources that have a single {@code return}. */
final class Calls {
  private static final Set<String> TEXT = Set.of("String", "CharSequence", "Object");

  private final Evaluator evaluator;

  Calls(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Value result(MethodCallExpr call, Frame frame) {
    List<Value> arguments = evaluator.values(call.getArguments(), frame);
    Object receiver =
        call.getScope().isPresent()
            ? evaluator.value(call.getScope().get(), frame).orNull()
            : frame.self();
    List<MethodDeclaration> targets = targets(call, arguments);
    if (!targets.isEmpty() && targets.stream().allMatch(MethodDeclaration::isStatic)) {
      return returned(targets, arguments, null, frame);
    }
    return receiver instanceof Instance instance
        ? invoke(instance, call.getNameAsString(), arguments, frame)
        : Value.unknown();
  }

  Value invoke(Instance instance, String name, List<Value> arguments, Frame frame) {
    List<MethodDeclaration> found = matching(instance.body, name, arguments);
    for (String type : evaluator.types.ancestry(instance.type)) {
      TypeDeclaration<?> declared = evaluator.types.declaration(type);
      if (found.isEmpty() && declared != null) {
        found = matching(declared.getMembers(), name, arguments);
      } else if (found.isEmpty() && instance.fields.containsKey(name)) {
        // A compiled superclass answers, and wins over an interface's default.
        break;
      }
    }
    return found.isEmpty() ? instance.field(name) : returned(found, arguments, instance, frame);
  }

  /** Returns the methods that a call without a receiver, or on a type's name, may reach. */
  List<MethodDeclaration> targets(MethodCallExpr call, List<Value> arguments) {
    List<String> owners = new ArrayList<>();
    if (call.getScope().isPresent()) {
      Expression scope = call.getScope().get();
      if (scope.isNameExpr() || scope.isFieldAccessExpr()) {
        owners.add(evaluator.types.resolve(scope.toString(), call));
      }
    } else {
      call.walk(
          Node.TreeTraversal.PARENTS,
          node -> {
            if (node instanceof TypeDeclaration<?> type) {
              owners.add(Types.nameOf(type));
            }
          });
      Variables.staticImports(call, call.getNameAsString()).forEach(owners::add);
    }
    return owners.stream()
        .flatMap(owner -> evaluator.types.ancestry(owner).stream())
        .map(evaluator.types::declaration)
        .filter(Objects::nonNull)
        .map(type -> matching(type.getMembers(), call.getNameAsString(), arguments))
        .filter(methods -> !methods.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** False only if the arguments certainly do not fit. */
  static boolean accepts(CallableDeclaration<?> callee, List<Value> arguments) {
    int fixed = (int) callee.getParameters().stream().filter(p -> !p.isVarArgs()).count();
    if (arguments.size() < fixed
        || (arguments.size() > fixed && fixed == callee.getParameters().size())) {
      return false;
    }
    return IntStream.range(0, fixed)
        .allMatch(
            i -> {
              String wanted = Types.simple(callee.getParameter(i).getType().asString());
              String given = typeOf(arguments.get(i));
              return given.equals("String")
                  ? TEXT.contains(wanted)
                  : given.isEmpty() || !wanted.equals("String");
            });
  }

  static String typeOf(Value value) {
    if (value instanceof Value.Known known) {
      return known.content().getClass().getSimpleName();
    }
    return value instanceof Value.Unknown unknown ? unknown.type() : "";
  }

  private static List<MethodDeclaration> matching(
      List<BodyDeclaration<?>> members, String name, List<Value> arguments) {
    return members.stream()
        .flatMap(member -> member.toMethodDeclaration().stream())
        .filter(
            m ->
                m.getNameAsString().equals(name)
                    && m.getBody().isPresent()
                    && accepts(m, arguments))
        .toList();
  }

  private Value returned(
      List<MethodDeclaration> methods,
      List<Value> arguments,
      @Nullable Instance self,
      Frame frame) {
    return methods.stream()
        .map(
            method -> {
              List<ReturnStmt> returns = method.findAll(ReturnStmt.class);
              return returns.size() == 1 && returns.get(0).getExpression().isPresent()
                  ? evaluator.value(
                      returns.get(0).getExpression().get(), frame.call(method, arguments, self))
                  : Value.unknown();
            })
        .reduce(Value::merge)
        .orElseThrow();
  }
}
