package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.mishap.exception.HasErrorCode;
import dev.mishap.port.Samples;
import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Call;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Frame;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Instance;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.DeclaredRule;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a real exception for an error site, in variant 0 or 1. The variants differ in each value
 * that is known only at run time. An answer of Mishap's that is the same for both does not depend
 * on such a value.
 */
record SampleExceptions(ConstantEvaluator evaluator, ApplicationClasses classes, int variant) {
  private static final List<String> ACCESSORS =
      List.of("errorCode", "status", "exitCode", "retriable", "publicMessage", "getMessage");

  Throwable make(ErrorSite site) throws ReflectiveOperationException {
    Instance made = site.made();
    if (made == null) {
      String parent = site.type().isEmpty() ? DeclaredRule.ANY : site.type();
      Object code = site.code().known() ? site.code().content() : sample("errorCode");
      var parents = List.of(parent, HasErrorCode.class.getName());
      return allocate(
          classes.subclassReturning(parents, Collections.singletonMap("errorCode", code)));
    }
    String name = classes.nameOf(made.type());
    Map<String, @Nullable Object> answers = new HashMap<>();
    boolean changes = false;
    for (String accessor : ACCESSORS) {
      SyntaxNode method =
          classes.sources().declaration(TypeHierarchy.method(made.type(), accessor));
      List<Element> state = method == null ? List.of() : stateReadBy(method, made);
      changes |= state.stream().anyMatch(evaluator.changing()::contains);
      if (classes.compiled() ? !state.isEmpty() : method != null) {
        StaticValue answer = evaluator.ask(made, accessor, Frame.TOP);
        answers.put(accessor, answer.known() ? answer.content() : sample(accessor));
      }
    }
    boolean whole =
        classes.compiled() && !changes && site.isComplete() && !name.matches(".*\\$\\d.*");
    Class<?> type = classes.loadClass(name);
    type = whole || answers.isEmpty() ? type : classes.subclassReturning(List.of(name), answers);
    // The application's own constructors run only with real arguments, never with made-up ones.
    Call call = whole ? made.calls().get(0) : made.base();
    if (call == null || (!whole && classes.sources().declaration(call.constructor()) != null)) {
      return allocate(type);
    }
    try {
      Constructor<?> constructor = find(call.constructor());
      List<@Nullable Object> arguments = new ArrayList<>();
      for (Class<?> parameter : constructor.getParameterTypes()) {
        arguments.add(argument(parameter, call.arguments().get(arguments.size())));
      }
      return (Throwable) Samples.construct(type, constructor, arguments.toArray());
    } catch (ReflectiveOperationException e) {
      if (!TypeHierarchy.ownerOf(call.constructor()).toString().startsWith("java")) {
        throw e;
      }
      // The JDK's exceptions tell Mishap nothing but a message.
      return allocate(type);
    }
  }

  private static List<Element> stateReadBy(SyntaxNode method, Instance made) {
    var used = method.last().all().stream().map(SyntaxNode::element);
    var members =
        TypeHierarchy.ancestry(made.type()).flatMap(t -> t.getEnclosedElements().stream());
    var own = members.filter(e -> !e.getModifiers().contains(Modifier.STATIC)).toList();
    return used.filter(own::contains).toList();
  }

  private Constructor<?> find(ExecutableElement wanted) throws ReflectiveOperationException {
    String types = wanted.toString().replaceAll(".*?\\(|@\\S+ |<[^<>]*(<[^<>]*>[^<>]*)*>", "");
    for (Constructor<?> constructor : classes.ownerOf(wanted).getDeclaredConstructors()) {
      var names = Stream.of(constructor.getParameterTypes()).map(Class::getCanonicalName);
      if (types.equals(names.collect(joining(",")) + ")")) {
        return constructor;
      }
    }
    throw new NoSuchMethodException(wanted.toString());
  }

  private @Nullable Object argument(Class<?> type, StaticValue value)
      throws ReflectiveOperationException {
    if (value.content() instanceof Instance constant) {
      return classes.constant(requireNonNull(constant.constant()));
    } else if (value.known()) {
      return value.content();
    }
    Object sample = type == List.class ? List.of() : Samples.of(type, variant);
    if (sample == null) {
      throw new InstantiationException("only run time knows its " + type.getName());
    }
    return sample;
  }

  private @Nullable Object sample(String accessor) throws ReflectiveOperationException {
    return switch (accessor) {
      case "status" -> Samples.of(int.class, variant);
      case "exitCode" -> 2 + variant;
      case "retriable" -> Samples.of(boolean.class, variant);
      default -> Samples.of(String.class, variant);
    };
  }

  private Throwable allocate(Class<?> type) throws ReflectiveOperationException {
    return (Throwable) requireNonNull(Samples.of(type, variant));
  }
}
