package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.Tree.Kind;
import dev.mishap.exception.HasErrorCode;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Call;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Frame;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Instance;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.DeclaredRule;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds every exception that the sources make, declare or name. */
record ErrorSiteFinder(Compilation sources, ConstantEvaluator evaluator, List<DeclaredRule> rules) {
  List<ErrorSite> find() {
    List<ErrorSite> all = new ArrayList<>();
    for (SyntaxNode creation : sources.find(n -> n.is(Kind.NEW_CLASS) && isException(n.type()))) {
      ErrorSite direct = at(creation, Frame.TOP, creation);
      // A helper that takes the code as a parameter is followed to its callers.
      List<SyntaxNode> calls = direct.code().known() ? List.of() : sources.calls(creation.owner());
      for (SyntaxNode call : calls) {
        ExecutableElement helper = ConstantEvaluator.callee(call);
        List<StaticValue> arguments = evaluator.arguments(call, Frame.TOP);
        Frame frame = helper == null ? Frame.TOP : Frame.TOP.call(helper, arguments, null);
        all.add(at(creation, frame, call));
      }
      all.addAll(calls.isEmpty() ? List.of(direct) : List.of());
    }
    sources
        .find(SyntaxNode::isType)
        .forEach(n -> addUncalledConstructors(n.type(), n.place(), all));
    rules.forEach(
        rule ->
            addUncalledConstructors(evaluator.classes().element(rule.target()), rule.place(), all));
    List<SyntaxNode> literals = sources.find(n -> n.name().equals("class"));
    literals.forEach(
        literal -> addUncalledConstructors(literal.last().type(), literal.place(), all));
    return all;
  }

  /** Goes by names, so that a class counts even if its superclass is not on the class path. */
  private boolean isException(@Nullable TypeElement type) {
    return TypeHierarchy.ancestry(type)
        .anyMatch(t -> t.toString().matches(".*(Throwable|Exception)"));
  }

  private ErrorSite at(SyntaxNode creation, Frame frame, SyntaxNode place) {
    Instance made = new Instance(requireNonNull(creation.type()), null);
    var first = rules.stream().filter(rule -> rule.translatesTo(creation)).findFirst();
    return of(evaluator.construct(made, creation, frame), place.place(), first.orElse(null));
  }

  private ErrorSite of(Instance made, String place, @Nullable DeclaredRule first) {
    boolean coded = TypeHierarchy.isA(made.type(), HasErrorCode.class);
    StaticValue code = coded ? evaluator.ask(made, "errorCode", Frame.TOP) : StaticValue.NONE;
    return new ErrorSite(evaluator.classes().nameOf(made.type()), place, code, made, first);
  }

  /** Adds the codes of constructors that these sources never call, as other code may call them. */
  private void addUncalledConstructors(
      @Nullable TypeElement type, String place, List<ErrorSite> all) {
    if (type == null || !isException(type) || type.getModifiers().contains(Modifier.ABSTRACT)) {
      return;
    }
    String name = evaluator.classes().nameOf(type);
    var seen = all.stream().filter(s -> s.type().equals(name)).map(ErrorSite::code).toList();
    var parents = sources.declaredTypes().stream().flatMap(t -> TypeHierarchy.parents(t).stream());
    boolean base = sources.declaration(type) == null || parents.anyMatch(type::equals);
    for (ExecutableElement constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
      var unknown = Collections.nCopies(constructor.getParameters().size(), StaticValue.UNKNOWN);
      Call call = new Call(constructor, unknown);
      Instance made = evaluator.construct(new Instance(type, null), call, Frame.TOP);
      ErrorSite found = of(made, place, null);
      if (found.code().known() ? !seen.contains(found.code()) : seen.isEmpty() && !base) {
        all.add(found);
      }
    }
  }
}
