package dev.mishap.tools.internal.rules;

import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.tree.VariableTree;
import dev.mishap.Mishap;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Frame;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.DeclaredRule.By;
import dev.mishap.tools.internal.rules.DeclaredRule.Step;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** Reads the rules, handlers and settings that Java code gives to Mishap. */
public final class BuilderRules {
  private static final String CONFIGURES = "(?s).*Mishap(Customizer|\\.[Bb]uilder).*";
  private static final String ANY_STATE = "(?!(getClass|isInstance|errorCode|class)$).+";
  private static final String DECIDES = "(?s).*\\b(Incident|Handler|CLASSIFY|afterRules)\\b.*";

  private final List<DeclaredRule> rules = new ArrayList<>();
  private final List<SettingsFiles.Setting> settings = new ArrayList<>();
  private final ConstantEvaluator evaluator;
  private final UnconditionalCalls conditions;
  private final Map<String, Tree> declaredIn = new HashMap<>();

  public BuilderRules(Compilation sources, ConstantEvaluator evaluator) {
    this.evaluator = evaluator;
    conditions = new UnconditionalCalls(sources);
    sources.find(n -> n.is(Kind.ANNOTATION, Kind.PARAMETERIZED_TYPE)).forEach(this::readMarker);
    for (SyntaxNode unit : sources.units()) {
      if (unit.file().text().contains("dev.mishap")) {
        var calls = unit.find(Kind.METHOD_INVOCATION, Kind.MEMBER_REFERENCE).stream();
        calls.sorted(Comparator.comparingInt(SyntaxNode::end)).forEach(this::read);
      }
    }
  }

  public List<DeclaredRule> rules() {
    return rules;
  }

  public List<SettingsFiles.Setting> settings() {
    return settings;
  }

  private void readMarker(SyntaxNode marker) {
    String name = marker.first().name();
    List<SyntaxNode> handled = name.equals("ExceptionMapper") ? List.of(marker.last()) : List.of();
    if (name.equals("ExceptionHandler")) {
      handled = marker.named("class").stream().map(SyntaxNode::last).toList();
      var parameters = marker.owner().children().stream().filter(n -> n.is(Kind.VARIABLE));
      handled = handled.isEmpty() ? parameters.map(SyntaxNode::last).toList() : handled;
    } else if (name.equals("HandlerStage") && marker.tree().toString().contains("CLASSIFY")) {
      rules.add(DeclaredRule.open(marker.place(), ErrorFact.ALL));
    }
    // A framework's exception handler replaces the status and the text. A redirect changes the same
    // facts, so it stands for the handler.
    var steps = DeclaredRule.open("", "redirect").steps();
    handled.forEach(
        n -> rules.add(new DeclaredRule(By.FRAMEWORK, nameOf(n), n.place(), steps, false, false)));
  }

  private void read(SyntaxNode call) {
    SyntaxNode receiver = call.receiver();
    List<SyntaxNode> arguments = call.arguments();
    boolean keyed = call.name().matches("on|onCode|set") && arguments.size() == 2;
    List<StaticValue> values = keyed ? evaluator.arguments(call, Frame.TOP) : List.of();
    Object first = values.isEmpty() ? null : values.get(0).content();
    String method = call.name() + "/" + arguments.size();
    // In a lambda whose interface is not on the class path, the compiler does not know the
    // receiver's type.
    boolean typeMissing = receiver != null && receiver.type() == null;
    boolean builder = typeMissing ? call.file().text().matches(CONFIGURES) : isBuilder(receiver);
    if (method.equals("decide/1") && (builder || call.file().text().matches(DECIDES))) {
      boolean byRequest = !call.owner().named("channel|origin|context|details|mdc").isEmpty();
      add(byRequest ? By.FRAMEWORK : By.PREDICATE, DeclaredRule.ANY, call, List.of(call.owner()));
    } else if (builder && method.equals("on/2") && arguments.get(0).name().equals("class")) {
      add(By.TYPE, nameOf(arguments.get(0).last()), call, arguments);
    } else if (builder && method.equals("onCode/2") && first instanceof String code) {
      add(By.CODE, code, call, arguments);
    } else if (builder && method.matches("on(Code|Match)?/2") && !(first instanceof String)) {
      add(By.PREDICATE, testedType(arguments.get(0).function()), call, arguments);
    } else if (builder && method.equals("set/2") && first instanceof String key) {
      boolean certain = values.get(1).known() && conditions.always(call);
      settings.add(new SettingsFiles.Setting(key, values.get(1), call.place(), certain));
    } else if (arguments.stream().noneMatch(a -> a.name().matches("REPORT|RENDER"))
        && ((builder && method.matches("(push|set|on.*)/[02]|afterRules/1|withoutBuiltIn/1"))
            || (call.target() == null && arguments.stream().anyMatch(BuilderRules::isBuilder)))) {
      rules.add(DeclaredRule.open(call.place(), ErrorFact.ALL));
    }
  }

  private static boolean isBuilder(@Nullable SyntaxNode expression) {
    return expression != null && TypeHierarchy.isA(expression.type(), Mishap.Builder.class);
  }

  private void add(By by, String target, SyntaxNode call, List<SyntaxNode> code) {
    // Of two rules for one target, the later wins. The sources show their order only if both are in
    // one method.
    Tree method = call.owner().tree();
    boolean ordered = declaredIn.computeIfAbsent(target, t -> method) == method;
    boolean certain = (by == By.TYPE || by == By.CODE) && ordered && conditions.always(call);
    var uses = code.stream().flatMap(part -> part.function().named(ANY_STATE).stream());
    var operands = uses.flatMap(use -> use.children().stream());
    boolean inspects = operands.anyMatch(n -> TypeHierarchy.isA(n.type(), Throwable.class));
    List<Step> steps = steps(call.last().function(), true);
    rules.add(new DeclaredRule(by, target, call.place(), steps, certain, inspects));
  }

  /** Returns the calls that a callback makes on its last parameter, which is the rule. */
  private List<Step> steps(SyntaxNode function, boolean runs) {
    List<SyntaxNode> parameters =
        function.children().stream().filter(n -> n.is(Kind.VARIABLE)).toList();
    if (parameters.isEmpty()) {
      return List.of(DeclaredRule.UNREADABLE);
    }
    var rule = (VariableTree) parameters.get(parameters.size() - 1).tree();
    List<Step> steps = new ArrayList<>();
    for (SyntaxNode use : function.find(Kind.IDENTIFIER)) {
      if (!rule.getName().contentEquals(use.name())) {
        continue;
      }
      SyntaxNode end = use;
      while (end.parent().is(Kind.MEMBER_SELECT)) {
        end = end.parent().parent();
        boolean always = runs && UnconditionalCalls.alwaysWithin(end, function);
        boolean bare = end.arguments().isEmpty() || end.name().equals("outage");
        StaticValue value = bare ? StaticValue.NONE : evaluator.value(end.last(), Frame.TOP);
        // A field that is set directly wins over one set in compute(), so the computed steps go
        // first.
        boolean computes = end.name().equals("compute");
        steps.addAll(0, computes ? steps(end.last().function(), always) : List.of());
        steps.add(new Step(end.name(), value, always && value.known(), end));
      }
      if (!end.parent().is(Kind.EXPRESSION_STATEMENT, Kind.RETURN, Kind.LAMBDA_EXPRESSION)) {
        steps.add(DeclaredRule.UNREADABLE);
      }
    }
    return steps;
  }

  /** Returns the type to which a test such as {@code e -> e instanceof T && ...} is limited. */
  private String testedType(SyntaxNode predicate) {
    SyntaxNode test = predicate.results().size() == 1 ? predicate.results().get(0) : predicate;
    while (test.is(Kind.CONDITIONAL_AND)) {
      test = test.first();
    }
    boolean plain = test.is(Kind.INSTANCE_OF) && test.first().is(Kind.IDENTIFIER);
    return plain ? nameOf(test.child(((InstanceOfTree) test.tree()).getType())) : DeclaredRule.ANY;
  }

  private String nameOf(SyntaxNode type) {
    TypeElement resolved = type.type();
    String written = type.imported(type.tree().toString());
    return resolved != null ? evaluator.classes().nameOf(resolved) : written;
  }
}
