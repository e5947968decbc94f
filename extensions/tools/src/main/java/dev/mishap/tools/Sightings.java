package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.Tree.Kind;
import dev.mishap.exception.HasErrorCode;
import dev.mishap.tools.Evaluator.Call;
import dev.mishap.tools.Evaluator.Frame;
import dev.mishap.tools.Evaluator.Instance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds every exception that the sources make, declare or name. */
record Sightings(Compilation sources, Evaluator evaluator, List<DeclaredRule> rules) {
  /**
   * One way in which an error arises.
   *
   * @param made null if nothing is known of the exception but its code
   * @param first the rule that translated to it or gave it its code
   */
  record Sighting(
      String type,
      String place,
      Value code,
      @Nullable Instance made,
      @Nullable DeclaredRule first) {
    boolean isMatchedBy(DeclaredRule rule, ApplicationClasses classes) {
      String target = rule.target();
      boolean byType = target.equals(DeclaredRule.ANY) || classes.ancestry(type).contains(target);
      return rule.by() == DeclaredRule.By.CODE ? target.equals(code.content()) : byType;
    }

    boolean isComplete() {
      return made != null && !made.calls().isEmpty() && made.calls().get(0).isKnown();
    }

    @Nullable Call base() {
      return made == null ? null : made.base();
    }

    boolean mayHaveCause() {
      Call base = base();
      return base == null || (!base.isKnown() && base.toString().contains("Throwable"));
    }

    String simpleName() {
      boolean anonymous = made != null && made.type().getSimpleName().isEmpty();
      String name = anonymous ? requireNonNull(made).type().getSuperclass().toString() : type;
      return name.replaceAll(".*[.$]\\d*", "");
    }

    @Override
    public String toString() {
      return (type.isEmpty() ? "a rule" : simpleName()) + " at " + place;
    }
  }

  List<Sighting> find() {
    List<Sighting> all = new ArrayList<>();
    for (Node creation : sources.find(n -> n.is(Kind.NEW_CLASS) && isException(n.type()))) {
      Sighting direct = at(creation, Frame.TOP, creation);
      // A helper that takes the code as a parameter is followed to its callers.
      List<Node> calls = direct.code.known() ? List.of() : sources.calls(creation.owner());
      for (Node call : calls) {
        ExecutableElement helper = Evaluator.callee(call);
        List<Value> arguments = evaluator.arguments(call, Frame.TOP);
        Frame frame = helper == null ? Frame.TOP : Frame.TOP.call(helper, arguments, null);
        all.add(at(creation, frame, call));
      }
      all.addAll(calls.isEmpty() ? List.of(direct) : List.of());
    }
    sources.find(Node::isType).forEach(n -> addUnseen(n.type(), n.place(), all));
    rules.forEach(rule -> addUnseen(evaluator.classes.element(rule.target()), rule.place(), all));
    List<Node> literals = sources.find(n -> n.name().equals("class"));
    literals.forEach(literal -> addUnseen(literal.last().type(), literal.place(), all));
    return all;
  }

  /** One whose superclass is missing is told by that class's name. */
  private boolean isException(@Nullable TypeElement type) {
    return Hierarchy.ancestry(type).anyMatch(t -> t.toString().matches(".*(Throwable|Exception)"));
  }

  private Sighting at(Node creation, Frame frame, Node place) {
    Instance made = new Instance(requireNonNull(creation.type()), null);
    var first = rules.stream().filter(rule -> rule.translatesTo(creation)).findFirst();
    return of(evaluator.construct(made, creation, frame), place.place(), first.orElse(null));
  }

  private Sighting of(Instance made, String place, @Nullable DeclaredRule first) {
    boolean coded = Hierarchy.isA(made.type(), HasErrorCode.class);
    Value code = coded ? evaluator.ask(made, "errorCode", Frame.TOP) : Value.NONE;
    return new Sighting(evaluator.classes.nameOf(made.type()), place, code, made, first);
  }

  /** A constructor that no {@code new} in these sources calls may still give a code. */
  private void addUnseen(@Nullable TypeElement type, String place, List<Sighting> all) {
    if (type == null || !isException(type) || type.getModifiers().contains(Modifier.ABSTRACT)) {
      return;
    }
    String name = evaluator.classes.nameOf(type);
    var seen = all.stream().filter(s -> s.type.equals(name)).map(Sighting::code).toList();
    var parents = sources.declaredTypes().stream().flatMap(t -> Hierarchy.parents(t).stream());
    boolean base = sources.declaration(type) == null || parents.anyMatch(type::equals);
    for (ExecutableElement constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
      var unknown = Collections.nCopies(constructor.getParameters().size(), Value.UNKNOWN);
      Call call = new Call(constructor, unknown);
      Instance made = evaluator.construct(new Instance(type, null), call, Frame.TOP);
      Sighting found = of(made, place, null);
      if (found.code.known() ? !seen.contains(found.code) : seen.isEmpty() && !base) {
        all.add(found);
      }
    }
  }
}
