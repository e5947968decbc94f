package dev.mishap.tools;

import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BooleanLiteralExpr;
import com.github.javaparser.ast.expr.CharLiteralExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.StringLiteralExpr;
import com.github.javaparser.ast.expr.TextBlockLiteralExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates an expression as far as the source alone decides it. */
final class Evaluator {
  final Types types;
  final Calls calls = new Calls(this);
  final Constructions constructions = new Constructions(this);
  private final Variables variables = new Variables(this);

  Evaluator(Types types) {
    this.types = types;
  }

  List<Value> values(List<Expression> expressions, Frame frame) {
    return expressions.stream().map(expression -> value(expression, frame)).toList();
  }

  Value value(Expression e, Frame frame) {
    Object literal = literal(e);
    if (literal != null) {
      return new Value.Known(literal, Source.spot(e));
    } else if (frame.tooDeep()) {
      return Value.unknown();
    } else if (e instanceof NullLiteralExpr) {
      return Value.none();
    } else if (e instanceof EnclosedExpr enclosed) {
      return value(enclosed.getInner(), frame);
    } else if (e instanceof ThisExpr self && self.getTypeName().isEmpty() && frame.self() != null) {
      return Value.of(frame.self());
    } else if (e instanceof NameExpr name) {
      return variables.named(name, frame);
    } else if (e instanceof FieldAccessExpr access) {
      return variables.accessed(access, frame);
    } else if (e instanceof MethodCallExpr call) {
      return calls.result(call, frame);
    } else if (e instanceof ObjectCreationExpr creation) {
      return new Value.Unknown(creation.getType().getNameAsString());
    } else if (e instanceof BinaryExpr sum && sum.getOperator() == BinaryExpr.Operator.PLUS) {
      return add(value(sum.getLeft(), frame), value(sum.getRight(), frame));
    }
    return Value.unknown();
  }

  private static @Nullable Object literal(Expression e) {
    if (e instanceof StringLiteralExpr text) {
      return text.getValue().translateEscapes();
    } else if (e instanceof TextBlockLiteralExpr block) {
      return block.asString();
    } else if (e instanceof CharLiteralExpr character) {
      return character.asChar();
    } else if (e instanceof IntegerLiteralExpr number) {
      return number.asNumber();
    }
    return e instanceof BooleanLiteralExpr flag ? flag.getValue() : null;
  }

  private static Value add(Value left, Value right) {
    boolean text = Calls.typeOf(left).equals("String") || Calls.typeOf(right).equals("String");
    if (left instanceof Value.Known a && right instanceof Value.Known b) {
      if (a.content() instanceof Integer x && b.content() instanceof Integer y) {
        return new Value.Known(x + y, b.origin());
      }
      if (text && !(a.content() instanceof Instance) && !(b.content() instanceof Instance)) {
        return new Value.Known(a.content().toString() + b.content(), b.origin());
      }
    }
    return text ? new Value.Unknown("String") : Value.unknown();
  }
}
