package dev.mishap.tools;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.ClassExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithParameters;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the rules and settings that Java code gives to Mishap's builder. */
final class BuilderRules {
  private final Evaluator evaluator;
  private final Findings findings;

  /** Strongest first: of two rules for one target, the later wins. */
  final List<DeclaredRule> rules = new ArrayList<>();

  final Map<String, Setting> settings = new TreeMap<>();

  /** The rule that made an exception by translation, by the spot of its {@code new}. */
  final Map<String, DeclaredRule> translations = new HashMap<>();

  BuilderRules(SourceTree tree, Evaluator evaluator, Findings findings) {
    this.evaluator = evaluator;
    this.findings = findings;
    for (Source source : tree.sources()) {
      if (source.text().contains("dev.mishap")) {
        inOrderOfCall(source.unit()).forEach(this::read);
      }
    }
  }

  private static List<MethodCallExpr> inOrderOfCall(Node within) {
    return within.findAll(MethodCallExpr.class).stream()
        .sorted(Comparator.comparing(call -> call.getName().getBegin().orElseThrow()))
        .toList();
  }

  private void read(MethodCallExpr call) {
    String place = Source.place(call.getName());
    String method = call.getNameAsString();
    if (method.equals("decide")
        && call.getArguments().size() == 1
        && call.getArgument(0).isLambdaExpr()) {
      add(new DeclaredRule(DeclaredRule.Kind.PREDICATE, "", place), call.getArgument(0));
    }
    if (call.getArguments().size() != 2 || call.getScope().isEmpty()) {
      return;
    }
    Expression first = call.getArgument(0);
    Expression second = call.getArgument(1);
    if (method.equals("on") && first instanceof ClassExpr type) {
      add(
          new DeclaredRule(
              DeclaredRule.Kind.TYPE,
              evaluator.types.resolve(type.getType().asString(), call),
              place),
          second);
    } else if (method.equals("onCode") && constant(first) instanceof String code) {
      add(new DeclaredRule(DeclaredRule.Kind.CODE, code, place), second);
    } else if (method.equals("onMatch")
        || method.equals("onCode")
        || (method.equals("on") && second.isLambdaExpr() && !(constant(first) instanceof String))) {
      add(new DeclaredRule(DeclaredRule.Kind.PREDICATE, "", place), second);
    } else if (method.equals("set")
        && constant(first) instanceof String key
        && key.startsWith("mishap.")) {
      settings.put(key, new Setting(constant(second) instanceof String text ? text : null, place));
    }
  }

  private @Nullable Object constant(Expression expression) {
    return evaluator.value(expression, Frame.TOP).orNull();
  }

  private void add(DeclaredRule rule, Expression callback) {
    Node body =
        callback instanceof MethodReferenceExpr reference ? referenced(reference) : callback;
    if (!read(body, rule, true)) {
      findings.note(rule.place() + ": this rule cannot be read without running it");
      Stream.of(Fact.values())
          .filter(fact -> fact != Fact.CODE)
          .forEach(fact -> rule.facts().put(fact, Value.unknown()));
    }
    rules.add(0, rule);
  }

  private Node referenced(MethodReferenceExpr reference) {
    TypeDeclaration<?> owner =
        evaluator.types.declaration(
            evaluator.types.resolve(reference.getScope().toString(), reference));
    List<MethodDeclaration> methods =
        owner == null ? List.of() : owner.getMethodsByName(reference.getIdentifier());
    return methods.size() == 1 ? methods.get(0) : reference;
  }

  /** Returns false if the callback is out of sight, or hands the rule on. */
  private boolean read(Node callback, DeclaredRule rule, boolean certain) {
    if (!(callback instanceof NodeWithParameters<?> function)
        || function.getParameters().isEmpty()) {
      return false;
    }
    String name = function.getParameters().getLast().orElseThrow().getNameAsString();
    boolean whole = true;
    for (NameExpr use : callback.findAll(NameExpr.class, n -> n.getNameAsString().equals(name))) {
      List<MethodCallExpr> chain = new ArrayList<>();
      Node end = use;
      while (end.getParentNode().orElseThrow() instanceof MethodCallExpr call
          && call.getScope().orElse(null) == end) {
        chain.add(call);
        end = call;
      }
      Node statement = end.getParentNode().orElseThrow();
      Node holder = statement.getParentNode().orElseThrow();
      boolean always =
          holder == callback
              || (holder instanceof BlockStmt
                  && holder.getParentNode().orElseThrow() == callback
                  && callback
                      .findAll(ReturnStmt.class, r -> r.getExpression().isEmpty())
                      .isEmpty());
      whole &= statement instanceof ExpressionStmt;
      for (MethodCallExpr call : chain) {
        whole &= apply(call, rule, certain && always);
      }
    }
    return whole;
  }

  private boolean apply(MethodCallExpr call, DeclaredRule rule, boolean always) {
    String field = call.getNameAsString();
    if (field.equals("compute")) {
      DeclaredRule computed = new DeclaredRule(rule.kind(), rule.target(), rule.place());
      boolean whole = read(call.getArgument(0), computed, always);
      computed.facts().forEach(rule.facts()::putIfAbsent);
      return whole;
    }
    if (field.equals("translate")) {
      call.getArgument(0)
          .findAll(ObjectCreationExpr.class)
          .forEach(made -> translations.put(Source.spot(made), rule));
    }
    DeclaredRule step = always ? rule : new DeclaredRule(rule.kind(), rule.target(), rule.place());
    step.set(
        field,
        call.getArguments().isEmpty()
            ? Value.of(true)
            : evaluator.value(call.getArgument(0), Frame.TOP));
    if (!always) {
      step.facts().keySet().forEach(fact -> rule.facts().put(fact, Value.unknown()));
    }
    return true;
  }
}
