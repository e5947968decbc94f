package dev.mishap.tools.internal.rules;

import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree.Kind;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.SyntaxNode;
import java.util.ArrayList;
import java.util.List;

/** Tells whether a call on Mishap's builder, or on a rule, is sure to be made. */
final class UnconditionalCalls {
  private static final String UNCONDITIONAL_KINDS =
      "BLOCK|EXPRESSION_STATEMENT|MEMBER_SELECT|METHOD_INVOCATION|VARIABLE|RETURN|ASSIGNMENT|TRY";

  private final List<SyntaxNode> builders;

  UnconditionalCalls(Compilation sources) {
    builders = new ArrayList<>(sources.find(n -> n.is(Kind.METHOD_INVOCATION)));
    builders.removeIf(n -> !n.name().matches("builder|create"));
    builders.removeIf(n -> !String.valueOf(n.type()).startsWith("dev.mishap.Mishap"));
  }

  /**
   * Whether the call is sure to be made. With several instances of Mishap no call is, as the
   * sources do not tell which instance gets an exception.
   */
  boolean always(SyntaxNode call) {
    return builders.size() <= 1 && always(call, 0);
  }

  private boolean always(SyntaxNode call, int depth) {
    SyntaxNode owner = call.owner();
    // A condition that also surrounds the creation of the builder is ignored: without it there is
    // no Mishap.
    var around = call.ancestors().takeWhile(outer -> outer.tree() != owner.tree());
    SyntaxNode whole =
        around.filter(n -> builders.stream().anyMatch(n::contains)).findFirst().orElse(owner);
    var annotations = call.ancestors().flatMap(outer -> outer.annotations().stream());
    if (depth > 8
        || !alwaysWithin(call, whole)
        || annotations.anyMatch(a -> a.name().matches("Profile|Conditional.*"))) {
      return false;
    } else if (builders.stream().anyMatch(whole::contains)) {
      return true;
    } else if (owner.is(Kind.LAMBDA_EXPRESSION)) {
      return owner.owner().tree() instanceof MethodTree bean
          && String.valueOf(bean.getReturnType()).endsWith("MishapCustomizer")
          && owner.parent().is(Kind.RETURN)
          && always(owner.parent(), depth + 1);
    }
    // If the sources make no builder, a framework does. It is then taken to call any method that is
    // not private and has no caller in the sources.
    List<SyntaxNode> calls = call.sources().calls(owner);
    return calls.isEmpty()
        ? builders.isEmpty() && !owner.tree().toString().strip().startsWith("private")
        : calls.stream().anyMatch(n -> n.is(Kind.METHOD_INVOCATION) && always(n, depth + 1));
  }

  /**
   * Whether a call is always reached from the start of the code around it: no branch, loop, lambda
   * or early return lies between them.
   */
  static boolean alwaysWithin(SyntaxNode call, SyntaxNode whole) {
    var between = call.ancestors().takeWhile(outer -> outer.tree() != whole.tree());
    return between.allMatch(outer -> outer.tree().getKind().name().matches(UNCONDITIONAL_KINDS))
        && whole.find(Kind.RETURN).stream()
            .noneMatch(n -> n.end() <= call.start() && n.owner().tree() == call.owner().tree());
  }
}
