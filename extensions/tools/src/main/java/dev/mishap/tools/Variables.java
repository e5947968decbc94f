package dev.mishap.tools;

import static java.util.Objects.requireNonNullElse;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.EnumConstantDeclaration;
import com.github.javaparser.ast.body.EnumDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.expr.VariableDeclarationExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.type.Type;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the value of a parameter, local variable, field or enum constant that never changes. */
final class Variables {
  private final Evaluator evaluator;

  Variables(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Value named(NameExpr use, Frame frame) {
    String name = use.getNameAsString();
    for (Node scope = use; scope != null; scope = scope.getParentNode().orElse(null)) {
      Value found =
          scope instanceof TypeDeclaration<?> type
              ? field(Types.nameOf(type), name, frame)
              : local(scope, use, frame);
      if (found != null) {
        return found;
      }
    }
    return staticImports(use, name)
        .map(type -> field(type, name, frame))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(Value.unknown());
  }

  Value accessed(FieldAccessExpr access, Frame frame) {
    String name = access.getNameAsString();
    Value found =
        evaluator.value(access.getScope(), frame).orNull() instanceof Instance owner
            ? field(owner.type, name, new Frame(Map.of(), owner, frame.depth(), null))
            : field(evaluator.types.resolve(access.getScope().toString(), access), name, frame);
    return requireNonNullElse(found, Value.unknown());
  }

  /** Returns the types that a file may import this member from, those that name it first. */
  static Stream<String> staticImports(Node at, String member) {
    return at.findCompilationUnit().orElseThrow().getImports().stream()
        .filter(i -> i.isStatic() && (i.isAsterisk() || i.getName().getIdentifier().equals(member)))
        .sorted(Comparator.comparing(ImportDeclaration::isAsterisk))
        .map(
            i ->
                i.isAsterisk()
                    ? i.getNameAsString()
                    : i.getName().getQualifier().orElseThrow().asString());
  }

  /** Returns the expressions below a node that change a variable or field of this name. */
  static List<Expression> writes(Node within, String name) {
    return within.findAll(
        Expression.class,
        e -> {
          Expression target =
              e instanceof AssignExpr assignment
                  ? assignment.getTarget()
                  : e instanceof UnaryExpr step && step.getOperator().name().endsWith("CREMENT")
                      ? step.getExpression()
                      : null;
          return (target instanceof NameExpr plain && plain.getNameAsString().equals(name))
              || (target instanceof FieldAccessExpr field
                  && field.getNameAsString().equals(name)
                  && within instanceof CompilationUnit);
        });
  }

  private @Nullable Value local(Node scope, NameExpr use, Frame frame) {
    String name = use.getNameAsString();
    if (scope instanceof Statement
        && scope
            .findFirst(TypePatternExpr.class, p -> p.getNameAsString().equals(name))
            .isPresent()) {
      return Value.unknown();
    }
    for (Node child : scope.getChildNodes()) {
      if (child instanceof Parameter parameter && parameter.getNameAsString().equals(name)) {
        Value bound =
            writes(scope, name).isEmpty() ? frame.arguments().get(Source.spot(parameter)) : null;
        return requireNonNullElse(bound, unknown(parameter.getType()));
      }
      Node declaration =
          child instanceof ExpressionStmt statement ? statement.getExpression() : child;
      if ((declaration instanceof VariableDeclarationExpr
              && child.getBegin().orElseThrow().isBefore(use.getBegin().orElseThrow()))
          || declaration instanceof FieldDeclaration) {
        for (Node part : declaration.getChildNodes()) {
          if (part instanceof VariableDeclarator variable
              && variable.getNameAsString().equals(name)) {
            return writes(scope, name).isEmpty()
                ? initial(variable, frame)
                : unknown(variable.getType());
          }
        }
      }
    }
    return null;
  }

  private @Nullable Value field(String type, String name, Frame frame) {
    for (String owner : evaluator.types.ancestry(type)) {
      TypeDeclaration<?> declared = evaluator.types.declaration(owner);
      Value found = declared == null ? compiledConstant(owner, name) : field(declared, name, frame);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable Value field(TypeDeclaration<?> owner, String name, Frame frame) {
    if (owner instanceof EnumDeclaration constants) {
      for (EnumConstantDeclaration constant : constants.getEntries()) {
        if (constant.getNameAsString().equals(name)) {
          return Value.of(evaluator.constructions.of(constant, Types.nameOf(owner), frame));
        }
      }
    }
    FieldDeclaration field = owner.getFieldByName(name).orElse(null);
    if (field == null) {
      return null;
    }
    VariableDeclarator variable =
        field.getVariables().stream()
            .filter(v -> v.getNameAsString().equals(name))
            .findFirst()
            .orElseThrow();
    List<Expression> writes = field.isFinal() ? List.of() : writes(owner.findRootNode(), name);
    boolean settled =
        field.isFinal()
            || (field.isPrivate()
                && writes.stream()
                    .allMatch(
                        write ->
                            !field.isStatic()
                                && owner.getConstructors().stream()
                                    .anyMatch(c -> c.isAncestorOf(write))));
    Value assigned =
        frame.self() == null ? null : frame.self().fields.get(Types.nameOf(owner) + "." + name);
    if (!settled || (frame.self() == null && !writes.isEmpty())) {
      return unknown(variable.getType());
    }
    return assigned != null ? assigned : initial(variable, frame);
  }

  private Value initial(VariableDeclarator variable, Frame frame) {
    Value value =
        variable
            .getInitializer()
            .map(e -> evaluator.value(e, frame.deeper()))
            .orElse(Value.unknown());
    return value.equals(Value.unknown()) ? unknown(variable.getType()) : value;
  }

  private @Nullable Value compiledConstant(String owner, String name) {
    Class<?> type = evaluator.types.compiled.load(owner);
    try {
      Field field = type == null ? null : type.getField(name);
      return field != null
              && field.getType() == int.class
              && Modifier.isStatic(field.getModifiers())
          ? Value.of(field.getInt(null))
          : null;
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  private static Value unknown(Type type) {
    return new Value.Unknown(type.isVarType() ? "" : Types.simple(type.asString()));
  }
}
