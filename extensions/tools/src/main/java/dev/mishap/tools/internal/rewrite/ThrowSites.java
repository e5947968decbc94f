package dev.mishap.tools.internal.rewrite;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.Tree.Kind;
import dev.mishap.tools.internal.source.SyntaxNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import org.jspecify.annotations.Nullable;

/** Finds what a file throws, with {@code throw} or through a method such as {@code orElseThrow}. */
final class ThrowSites {
  private ThrowSites() {}

  /** Returns each expression whose value is thrown. Each branch of a choice counts on its own. */
  static List<SyntaxNode> in(SyntaxNode unit) {
    List<SyntaxNode> thrown = new ArrayList<>();
    for (SyntaxNode site : unit.find(Kind.THROW, Kind.METHOD_INVOCATION)) {
      if (site.is(Kind.THROW) || (!site.arguments().isEmpty() && throwsWhatIsSupplied(site))) {
        branches(site.last()).forEach(thrown::add);
      }
    }
    return thrown;
  }

  /** Returns the name of the class in {@code new X()} or {@code X::new}, and null for the rest. */
  static @Nullable SyntaxNode createdType(SyntaxNode expression) {
    if (expression.tree() instanceof NewClassTree creation) {
      SyntaxNode type = expression.child(creation.getIdentifier());
      return type.is(Kind.ANNOTATED_TYPE) ? type.last() : type;
    }
    return expression.name().equals("<init>") ? expression.receiver() : null;
  }

  private static Stream<SyntaxNode> branches(SyntaxNode node) {
    SyntaxNode receiver =
        node.name().matches("initCause|with(Context|Hint|Header)") ? node.receiver() : null;
    return switch (node.tree().getKind()) {
      case PARENTHESIZED, TYPE_CAST -> branches(node.last());
      case CONDITIONAL_EXPRESSION -> node.children().stream().skip(1).flatMap(ThrowSites::branches);
      case LAMBDA_EXPRESSION -> node.results().stream().flatMap(ThrowSites::branches);
      case SWITCH_EXPRESSION -> yielded(node);
      default -> receiver == null ? Stream.of(node) : branches(receiver);
    };
  }

  private static Stream<SyntaxNode> yielded(SyntaxNode part) {
    Tree body = part.tree() instanceof CaseTree rule ? rule.getBody() : null;
    if (part.is(Kind.YIELD) || body instanceof ExpressionTree) {
      return branches(part.last());
    }
    var inner = part.children().stream().filter(n -> !n.is(Kind.SWITCH_EXPRESSION));
    return inner.flatMap(ThrowSites::yielded);
  }

  /**
   * Whether a call throws what its last argument supplies. Such a method is declared as {@code <X>
   * T m(..., Supplier<X> exception) throws X}.
   */
  private static boolean throwsWhatIsSupplied(SyntaxNode call) {
    if (!(call.element() instanceof ExecutableElement method) || method.getParameters().isEmpty()) {
      // The receiver is often a missing dependency's, as in repository.findById(id).orElseThrow().
      return call.name().matches("(getO|o)rElseThrow");
    }
    String last = method.getParameters().get(method.getParameters().size() - 1).asType().toString();
    String supplied =
        last.replaceFirst("^java.util.function.(Supplier|Function).*\\b(\\w+)>$", "$2");
    return !supplied.equals(last)
        && method.getThrownTypes().stream().anyMatch(type -> type.toString().equals(supplied))
        && !method.getReturnType().toString().matches(".*\\b" + supplied + "\\b.*");
  }
}
