package dev.mishap.tools.internal.evaluate;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.tree.VariableTree;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * Works out an expression's value from the sources alone, by following constants, constructors and
 * methods with a single {@code return}. Any other value is unknown.
 */
public final class ConstantEvaluator {
  /** A call of a constructor. */
  public record Call(ExecutableElement constructor, List<StaticValue> arguments) {
    public boolean isKnown() {
      return !constructor.isVarArgs() && arguments.stream().allMatch(StaticValue::known);
    }
  }

  /**
   * An exception or an enum constant, as far as the sources show it.
   *
   * @param calls its constructor calls, from its own class up to the first class that is not in the
   *     sources
   * @param constant the enum constant that it is, if any
   */
  public record Instance(
      TypeElement type,
      List<Call> calls,
      Map<Element, StaticValue> fields,
      @Nullable Element constant) {
    public Instance(TypeElement type, @Nullable Element constant) {
      this(type, new ArrayList<>(), new HashMap<>(), constant);
    }

    /** Returns the last constructor that could be followed. */
    public @Nullable Call base() {
      return calls.isEmpty() ? null : calls.get(calls.size() - 1);
    }
  }

  /** The arguments and the {@code this} of a call that is being followed. */
  public record Frame(Map<Element, StaticValue> arguments, @Nullable Instance self, int depth) {
    public static final Frame TOP = new Frame(Map.of(), null, 0);

    public Frame call(
        ExecutableElement callee, List<StaticValue> values, @Nullable Instance receiver) {
      Map<Element, StaticValue> bound = new HashMap<>();
      for (int i = 0; i < arity(callee) - (callee.isVarArgs() ? 1 : 0); i++) {
        bound.put(callee.getParameters().get(i), values.get(i));
      }
      return new Frame(bound, receiver, depth + 1);
    }
  }

  private static final int DEEPEST = 16;

  private final Set<Element> changing = new HashSet<>();

  private final ApplicationClasses classes;
  private final Compilation sources;

  public ConstantEvaluator(ApplicationClasses classes) {
    this.classes = classes;
    sources = classes.sources();
    var writes = sources.find(n -> n.tree().getKind().name().matches(".*(ASSIGNMENT|CREMENT)"));
    writes.stream().filter(n -> !initializes(n)).forEach(n -> changing.add(n.first().element()));
  }

  /** Returns the variables that are assigned after they were initialized. */
  public Set<Element> changing() {
    return changing;
  }

  public ApplicationClasses classes() {
    return classes;
  }

  /**
   * Whether this assigns an instance field directly in a constructor's body, outside any branch.
   */
  private static boolean initializes(SyntaxNode node) {
    Element field = node.is(Kind.ASSIGNMENT) ? node.first().element() : null;
    return field != null
        && field.getKind().isField()
        && !field.getModifiers().contains(Modifier.STATIC)
        && isConstructor(node.parent().parent().parent());
  }

  private static boolean isConstructor(SyntaxNode node) {
    return node.tree() instanceof MethodTree method && method.getReturnType() == null;
  }

  public List<StaticValue> arguments(SyntaxNode call, Frame frame) {
    return call.arguments().stream().map(argument -> value(argument, frame)).toList();
  }

  public StaticValue value(SyntaxNode e, Frame frame) {
    if (e.tree() instanceof LiteralTree literal) {
      // Literals in one exception's constructors share an origin. Overloads may then repeat a code
      // without its being reported as used twice.
      SyntaxNode type = e.owner().owner();
      boolean own = isConstructor(e.owner()) && TypeHierarchy.isA(type.type(), Throwable.class);
      return new StaticValue(
          true, literal.getValue(), e.file().path() + ":" + (own ? type : e).start());
    } else if (frame.depth > DEEPEST) {
      return StaticValue.UNKNOWN;
    } else if (e.is(Kind.PARENTHESIZED)) {
      return value(e.last(), frame);
    } else if (e.is(Kind.PLUS)) {
      return value(e.first(), frame).plus(value(e.last(), frame));
    }
    SyntaxNode receiver = e.receiver();
    boolean own = receiver == null || receiver.tree().toString().equals("this");
    Object object = own ? frame.self : value(requireNonNull(receiver), frame).content();
    Instance self = object instanceof Instance instance ? instance : null;
    if (e.element() instanceof VariableElement variable) {
      return variable(variable, new Frame(frame.arguments, self, frame.depth + 1));
    }
    ExecutableElement method = e.is(Kind.METHOD_INVOCATION) ? callee(e) : null;
    if (method != null && method.getModifiers().contains(Modifier.STATIC)) {
      return returned(method, frame.call(method, arguments(e, frame), null));
    }
    boolean accessor = e.is(Kind.METHOD_INVOCATION) && e.arguments().isEmpty();
    return accessor && self != null ? ask(self, e.name(), frame) : StaticValue.UNKNOWN;
  }

  /**
   * Returns the method or constructor that is called, or null if that is in doubt. If an argument's
   * type is missing, the compiler may have chosen the wrong overload.
   */
  public static @Nullable ExecutableElement callee(SyntaxNode call) {
    if (!(call.element() instanceof ExecutableElement chosen)) {
      return null;
    }
    var members = call.arguments().stream().filter(a -> a.receiver() != null);
    boolean typeMissing =
        members.anyMatch(argument -> !TypeHierarchy.isResolved(argument.element()));
    var alike = new ArrayList<>(TypeHierarchy.ownerOf(chosen).getEnclosedElements());
    alike.removeIf(
        e -> !e.getSimpleName().equals(chosen.getSimpleName()) || arity(e) != arity(chosen));
    int more = call.arguments().size() - arity(chosen);
    boolean fits = chosen.isVarArgs() ? more >= -1 : more == 0;
    return fits && (!typeMissing || alike.size() == 1) ? chosen : null;
  }

  private static int arity(Element member) {
    return member instanceof ExecutableElement method ? method.getParameters().size() : -1;
  }

  private StaticValue variable(VariableElement variable, Frame frame) {
    SyntaxNode declared = sources.declaration(variable);
    Tree initializer = declared == null ? null : ((VariableTree) declared.tree()).getInitializer();
    SyntaxNode initial =
        declared == null || initializer == null ? null : declared.child(initializer);
    boolean field = variable.getKind().isField();
    // A field that is not final is unknown, as a framework or other code may set it. A private
    // field of the object that is being evaluated is safe from that.
    Set<Modifier> modifiers = variable.getModifiers();
    boolean own = frame.self != null && modifiers.contains(Modifier.PRIVATE);
    if ((field && !own && !modifiers.contains(Modifier.FINAL)) || changing.contains(variable)) {
      return StaticValue.UNKNOWN;
    } else if (variable.getKind() == ElementKind.ENUM_CONSTANT) {
      TypeElement type = initial == null ? null : initial.type();
      var constant = new Instance(type != null ? type : TypeHierarchy.ownerOf(variable), variable);
      return StaticValue.of(initial == null ? constant : construct(constant, initial, frame));
    }
    StaticValue value =
        (field && frame.self != null ? frame.self.fields : frame.arguments).get(variable);
    value = value != null ? value : initial != null ? value(initial, frame) : StaticValue.UNKNOWN;
    StaticValue constant = new StaticValue(true, variable.getConstantValue(), variable.toString());
    return value.known()
        ? value
        : constant.content() != null ? constant : fromCompiledClass(variable, "");
  }

  /**
   * Reads a static field of the compiled application, or calls a method on its value. Only a
   * string, an int or a boolean counts as known.
   */
  private StaticValue fromCompiledClass(@Nullable Element constant, String method) {
    try {
      Object value = constant != null && classes.compiled() ? classes.constant(constant) : null;
      value = value == null || method.isEmpty() ? value : ApplicationMembers.read(value, method);
      boolean plain =
          value instanceof String || value instanceof Integer || value instanceof Boolean;
      return plain ? new StaticValue(true, value, constant + "." + method) : StaticValue.UNKNOWN;
    } catch (ReflectiveOperationException | LinkageError e) {
      return StaticValue.UNKNOWN;
    }
  }

  /** Returns the result of a method without parameters. */
  public StaticValue ask(Instance self, String name, Frame frame) {
    ExecutableElement method = TypeHierarchy.method(self.type, name);
    StaticValue result =
        method == null
            ? StaticValue.UNKNOWN
            : returned(method, frame.call(method, List.of(), self));
    if (name.equals("name") && self.constant != null) {
      return new StaticValue(true, self.constant.toString(), self.type + "." + self.constant);
    } else if (self.constant != null || sources.declaration(method) != null) {
      return result.known() ? result : fromCompiledClass(self.constant, name);
    }
    // The method is not in the sources. In Mishap's and the JDK's exceptions, it returns the
    // constructor's argument of the same name.
    Call base = self.base();
    String owner = base == null ? "" : TypeHierarchy.ownerOf(base.constructor).toString();
    if (base == null || !owner.matches("dev.mishap.*|java.lang.*")) {
      return StaticValue.UNKNOWN;
    }
    var names = base.constructor.getParameters().stream().map(Object::toString).toList();
    int index = names.indexOf(name.equals("getMessage") ? "message" : name);
    boolean codeless = names.contains("status") && name.equals("errorCode");
    return index >= 0
        ? base.arguments.get(index)
        : codeless ? StaticValue.NONE : StaticValue.UNKNOWN;
  }

  private StaticValue returned(ExecutableElement method, Frame frame) {
    SyntaxNode declared = sources.declaration(method);
    List<SyntaxNode> results = declared == null ? List.of() : declared.results();
    return results.size() == 1 ? value(results.get(0), frame) : StaticValue.UNKNOWN;
  }

  /** Follows a {@code new}, {@code this(...)} or {@code super(...)} through the constructors. */
  public Instance construct(Instance self, SyntaxNode call, Frame frame) {
    ExecutableElement constructor = frame.depth > DEEPEST ? null : callee(call);
    Call next = constructor == null ? null : new Call(constructor, arguments(call, frame));
    return next == null ? self : construct(self, next, frame);
  }

  public Instance construct(Instance self, Call call, Frame caller) {
    self.calls.add(call);
    SyntaxNode declared = sources.declaration(call.constructor);
    Frame frame = caller.call(call.constructor, call.arguments, self);
    for (SyntaxNode step : declared == null ? List.<SyntaxNode>of() : declared.last().children()) {
      SyntaxNode e = step.is(Kind.EXPRESSION_STATEMENT) ? step.last() : step;
      if (initializes(e)) {
        self.fields.put(e.first().element(), value(e.last(), frame));
      } else if (e.name().matches("this|super")) {
        construct(self, e, frame);
      }
    }
    return self;
  }
}
