package dev.mishap.tools.internal.rewrite;

import com.sun.source.tree.Tree.Kind;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.List;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * Finds a reason not to replace a checked exception by a subclass. Compiling the result does not
 * always show one, as dependencies may be missing.
 */
final class CheckedThrows {
  private CheckedThrows() {}

  static @Nullable String obstacle(SyntaxNode thrown, TypeElement type) {
    if (isUnchecked(type)) {
      return null;
    }
    List<SyntaxNode> around =
        thrown.ancestors().takeWhile(outer -> !outer.is(Kind.METHOD)).toList();
    if (around.stream().anyMatch(CheckedThrows::mayInferException)) {
      return "it is checked, and its lambda's exception type may be inferred from it";
    }
    for (SyntaxNode attempt : around.stream().filter(outer -> outer.is(Kind.TRY)).toList()) {
      for (SyntaxNode clause : attempt.children().stream().filter(n -> n.is(Kind.CATCH)).toList()) {
        SyntaxNode written = clause.first().last();
        for (SyntaxNode caught :
            written.is(Kind.UNION_TYPE) ? written.children() : List.of(written)) {
          if (clause.start() > thrown.start() && needs(caught.type(), type)) {
            return "the catch of " + caught.tree() + " might no longer compile";
          }
        }
      }
    }
    return null;
  }

  /**
   * Whether a catch needs the thrown type. A catch of a checked exception compiles only if the try
   * may throw that type, a subclass or a superclass.
   */
  private static boolean needs(@Nullable TypeElement caught, TypeElement thrown) {
    return !TypeHierarchy.isA(caught, Throwable.class)
        || (TypeHierarchy.ancestry(caught).skip(1).anyMatch(thrown::equals)
            && !isUnchecked(caught));
  }

  private static boolean isUnchecked(@Nullable TypeElement type) {
    return TypeHierarchy.isA(type, RuntimeException.class) || TypeHierarchy.isA(type, Error.class);
  }

  private static boolean mayInferException(SyntaxNode lambda) {
    if (!lambda.is(Kind.LAMBDA_EXPRESSION) || lambda.parent().name().equals("orElseThrow")) {
      return false;
    }
    var declared = TypeHierarchy.methods(lambda.type()).flatMap(m -> m.getThrownTypes().stream());
    boolean generic =
        lambda.type() == null || declared.anyMatch(t -> t.getKind() == TypeKind.TYPEVAR);
    return generic && !lambda.parent().is(Kind.VARIABLE);
  }
}
