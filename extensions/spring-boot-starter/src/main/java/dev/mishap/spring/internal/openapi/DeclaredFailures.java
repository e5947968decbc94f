package dev.mishap.spring.internal.openapi;

import static java.util.Objects.requireNonNull;

import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HasStatus;
import dev.mishap.exception.HttpException;
import dev.mishap.port.Samples;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AssignableTypeFilter;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;
import org.springframework.web.ErrorResponse;
import org.springframework.web.method.HandlerMethod;

/** The exceptions that an operation names in its {@code throws} clause or in {@code @MayThrow}. */
final class DeclaredFailures {
  private static final Comparator<Constructor<?>> SIMPLEST_FIRST =
      Comparator.<Constructor<?>, Boolean>comparing(each -> Modifier.isPrivate(each.getModifiers()))
          .thenComparingInt(Constructor::getParameterCount)
          .thenComparing(Constructor::toString);

  private final Map<Class<?>, List<PossibleFailure>> byClass = new HashMap<>();
  private final ApplicationContext context;

  DeclaredFailures(ApplicationContext context) {
    this.context = context;
  }

  List<PossibleFailure> of(Route route) {
    HandlerMethod handler = route.handler();
    if (handler == null) {
      return List.of();
    }
    Set<Class<?>> types = new LinkedHashSet<>(thrownBy(handler));
    List<PossibleFailure> coded = new ArrayList<>();
    // By its name, as the public package must not be needed by this one.
    for (var declared : route.annotations("dev.mishap.spring.MayThrow")) {
      types.addAll(List.of(declared.getClassArray("value")));
      for (String code : declared.getStringArray("codes")) {
        String message = String.valueOf(new SampleValues(0).of(String.class));
        coded.add(PossibleFailure.of("", new BusinessException(code, message)));
      }
    }
    return Stream.concat(
            types.stream().flatMap(type -> byClass.computeIfAbsent(type, this::failures).stream()),
            coded.stream())
        .toList();
  }

  /** An implementation need not repeat the unchecked exceptions of its interface's method. */
  private static List<Class<?>> thrownBy(HandlerMethod handler) {
    Method method = handler.getMethod();
    List<Class<?>> types = new ArrayList<>(List.of(method.getExceptionTypes()));
    for (Class<?> api : ClassUtils.getAllInterfacesForClass(handler.getBeanType())) {
      Method declared =
          ClassUtils.getMethodIfAvailable(api, method.getName(), method.getParameterTypes());
      if (declared != null) {
        Stream.of(declared.getExceptionTypes())
            .filter(RuntimeException.class::isAssignableFrom)
            .forEach(types::add);
      }
    }
    return types;
  }

  private List<PossibleFailure> failures(Class<?> declared) {
    int refusal = SecurityFailures.statusOf(declared);
    List<IntFunction<Throwable>> samples =
        classesOf(declared).stream().flatMap(type -> samples(type).stream()).toList();
    return (samples.isEmpty()
            ? List.<IntFunction<Throwable>>of(DeclaredFailures::unknown)
            : samples)
        .stream()
            .map(
                sample ->
                    new PossibleFailure("", sample, PossibleFailure.Origin.CONTROLLER, refusal))
            .toList();
  }

  /** An abstract class stands for its subclasses in the application's packages, or in its own. */
  private List<Class<?>> classesOf(Class<?> declared) {
    if (!Modifier.isAbstract(declared.getModifiers()) && !declared.isSealed()) {
      return List.of(declared);
    }
    var scanner = new ClassPathScanningCandidateComponentProvider(false, context.getEnvironment());
    scanner.setResourceLoader(context);
    scanner.addIncludeFilter(new AssignableTypeFilter(declared));
    var beans = context.getAutowireCapableBeanFactory();
    List<String> packages = new ArrayList<>(List.of(declared.getPackageName()));
    packages.addAll(
        AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of());
    return packages.stream()
        .flatMap(name -> scanner.findCandidateComponents(name).stream())
        .map(found -> requireNonNull(found.getBeanClassName()))
        .distinct()
        .sorted()
        .<Class<?>>map(name -> ClassUtils.resolveClassName(name, context.getClassLoader()))
        .toList();
  }

  /** Only a constructor tells the code that it passes on, so one is run with made-up arguments. */
  private static List<IntFunction<Throwable>> samples(Class<?> type) {
    for (Constructor<?> constructor :
        Stream.of(type.getDeclaredConstructors()).sorted(SIMPLEST_FIRST).toList()) {
      List<IntFunction<Throwable>> samples = new ArrayList<>();
      for (Optional<Object> constant : constants(constructor)) {
        try {
          construct(constructor, constant, 1);
          construct(constructor, constant, 0);
          samples.add(variant -> construct(constructor, constant, variant));
        } catch (RuntimeException refused) {
          // Another constant or another constructor may accept the arguments.
        }
      }
      if (!samples.isEmpty()) {
        return samples;
      }
    }
    // Without its state, the exception still shows what the rules for its class say.
    Object blank = new SampleValues(0).of(type);
    return List.of(
        blank instanceof Throwable thrown && !lacksItsStatus(thrown)
            ? variant -> thrown
            : DeclaredFailures::unknown);
  }

  /** Stands for an exception whose status only a real failure can tell. */
  private static Throwable unknown(int variant) {
    return new HttpException(variant == 0 ? 412 : 503, null);
  }

  private static boolean lacksItsStatus(Throwable blank) {
    try {
      return blank instanceof ErrorResponse
          || (blank instanceof HasStatus own && own.status() == 0);
    } catch (RuntimeException needsItsState) {
      return true;
    }
  }

  /** Returns each constant of the first enum that a constructor takes, as it may give the code. */
  private static List<Optional<Object>> constants(Constructor<?> constructor) {
    return Stream.of(constructor.getParameterTypes())
        .filter(type -> type.isEnum() && type != HttpStatus.class)
        .findFirst()
        .map(type -> Stream.<Object>of(type.getEnumConstants()).map(Optional::of).toList())
        .orElse(List.of(Optional.empty()));
  }

  private static Throwable construct(
      Constructor<?> constructor, Optional<Object> constant, int variant) {
    @Nullable Object[] arguments = new SampleValues(variant).arguments(constructor);
    for (int i = 0; i < arguments.length && constant.isPresent(); i++) {
      Class<?> type = constructor.getParameterTypes()[i];
      arguments[i] =
          type.isEnum() && type.isInstance(constant.get()) ? constant.get() : arguments[i];
    }
    try {
      return (Throwable) Samples.construct(constructor.getDeclaringClass(), constructor, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
