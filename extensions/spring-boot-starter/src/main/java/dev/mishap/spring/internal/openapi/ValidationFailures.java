package dev.mishap.spring.internal.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorFactory;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.ApplicationContext;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.BindingResult;
import org.springframework.validation.DefaultBindingErrorProcessor;
import org.springframework.validation.Errors;
import org.springframework.validation.ObjectError;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.annotation.ValidationAnnotationUtils;
import org.springframework.validation.beanvalidation.MethodValidationAdapter;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.validation.method.MethodValidationResult;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.HandlerMethodValidationException;

/**
 * The failures of validation and data binding. The application's own Bean Validation gives their
 * fields and messages, but runs none of its checks, which might ask a database: all count as
 * failed.
 */
final class ValidationFailures {
  private final WebExceptions exceptions;
  private final @Nullable Validator validator;
  private final boolean adaptsViolations;

  ValidationFailures(ApplicationContext context, WebExceptions exceptions) {
    this.exceptions = exceptions;
    ValidatorFactory factory = context.getBeanProvider(ValidatorFactory.class).getIfUnique();
    validator =
        factory == null
            ? null
            : factory.usingContext().constraintValidatorFactory(new AlwaysInvalid()).getValidator();
    adaptsViolations =
        context
            .getEnvironment()
            .getProperty(
                "spring.validation.method.adapt-constraint-violations", Boolean.class, false);
  }

  List<Throwable> of(HandlerMethod handler) {
    List<Throwable> thrown = new ArrayList<>();
    MethodParameter[] parameters = handler.getMethodParameters();
    @Nullable Object[] arguments = new Object[parameters.length];
    boolean byMethod = handler.shouldValidateArguments();
    for (int i = 0; i < parameters.length; i++) {
      MethodParameter parameter = parameters[i];
      // A method that takes the errors as its next parameter answers them itself.
      if (i + 1 < parameters.length
          && Errors.class.isAssignableFrom(parameters[i + 1].getParameterType())) {
        continue;
      }
      SampleValues samples = new SampleValues(0);
      Class<?> type = parameter.getParameterType();
      boolean model = Parameters.isModel(parameter);
      boolean bound =
          model
              || Parameters.isBody(parameter)
              || parameter.hasParameterAnnotation(RequestPart.class);
      boolean container =
          Collection.class.isAssignableFrom(type)
              || Map.class.isAssignableFrom(type)
              || type.isArray();
      Object target =
          requireNonNullElse(
              bound ? samples.of(Parameters.content(parameter).getType()) : null, new Object());
      Object[] hints = hints(parameter);
      if (container || (bound ? byMethod && type.isInstance(target) : type == Optional.class)) {
        arguments[i] = samples.of(parameter.getGenericParameterType());
      } else if (bound && hints != null) {
        thrown.add(exceptions.invalid(parameter, violations(target, hints)));
      }
      if (model) {
        mistyped(target).ifPresent(errors -> thrown.add(exceptions.invalid(parameter, errors)));
      }
    }
    try {
      Stream.ofNullable(ofMethod(handler, arguments)).forEach(thrown::add);
    } catch (ValidationException blankObject) {
      // A getter with a constraint has not coped with a made-up object.
      Stream.ofNullable(ofMethod(handler, new Object[arguments.length])).forEach(thrown::add);
    }
    return thrown;
  }

  /** Returns the validation groups, or null if the parameter is not to be validated. */
  private static Object @Nullable [] hints(MethodParameter parameter) {
    return Stream.of(parameter.getParameterAnnotations())
        .map(ValidationAnnotationUtils::determineValidationHints)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static BindingResult errorsOf(Object target) {
    return new BeanPropertyBindingResult(
        target, ClassUtils.getShortNameAsProperty(target.getClass()));
  }

  private BindingResult violations(Object target, Object[] hints) {
    BindingResult errors = errorsOf(target);
    try {
      if (validator != null) {
        new SpringValidatorAdapter(validator).validate(target, errors, hints);
      }
    } catch (RuntimeException blankObject) {
      // A getter with a constraint may not cope with the made-up object.
    }
    if (!errors.hasErrors()) {
      // A nested object may have constraints, and a controller may have a validator of its own.
      errors.addError(new ObjectError(errors.getObjectName(), "is not valid"));
    }
    return errors;
  }

  /** Returns the failure to bind text to the first of an object's properties that is no string. */
  private static Optional<BindingResult> mistyped(Object target) {
    return Stream.of(BeanUtils.getPropertyDescriptors(target.getClass()))
        .filter(each -> each.getPropertyType() != null && !each.getName().equals("class"))
        .filter(each -> Parameters.isSimple(each.getPropertyType()))
        .filter(each -> each.getPropertyType() != String.class)
        .min(Comparator.comparing(PropertyDescriptor::getName))
        .map(
            property -> {
              BindingResult errors = errorsOf(target);
              var change = new PropertyChangeEvent(target, property.getName(), null, "?");
              new DefaultBindingErrorProcessor()
                  .processPropertyAccessException(
                      new TypeMismatchException(change, property.getPropertyType()), errors);
              return errors;
            });
  }

  /** Spring validates a method itself, unless its class is {@code @Validated} and has a proxy. */
  private @Nullable Throwable ofMethod(HandlerMethod handler, @Nullable Object[] arguments) {
    boolean byProxy = AnnotatedElementUtils.hasAnnotation(handler.getBeanType(), Validated.class);
    if (validator == null || !(byProxy || handler.shouldValidateArguments())) {
      return null;
    }
    Object controller = requireNonNull(new SampleValues(0).of(handler.getBeanType()));
    Method method = BridgeMethodResolver.findBridgedMethod(handler.getMethod());
    var adapter = new MethodValidationAdapter(validator);
    Class<?>[] groups =
        Stream.<AnnotatedElement>of(method, handler.getBeanType())
            .flatMap(
                place ->
                    Stream.ofNullable(
                        AnnotatedElementUtils.findMergedAnnotation(place, Validated.class)))
            .findFirst()
            .map(Validated::value)
            .orElse(new Class<?>[0]);
    if (byProxy && !adaptsViolations) {
      var violations = adapter.invokeValidatorForArguments(controller, method, arguments, groups);
      return violations.isEmpty() ? null : new ConstraintViolationException(violations);
    }
    MethodValidationResult result =
        adapter.validateArguments(
            controller, method, handler.getMethodParameters(), arguments, groups);
    if (!result.hasErrors()) {
      return null;
    }
    return byProxy
        ? new MethodValidationException(result)
        : new HandlerMethodValidationException(result);
  }

  private static final class AlwaysInvalid implements ConstraintValidatorFactory {
    @Override
    @SuppressWarnings("unchecked") // The provider uses a validator only through its interface.
    public <T extends ConstraintValidator<?, ?>> T getInstance(Class<T> key) {
      ConstraintValidator<Annotation, Object> invalid = (value, context) -> false;
      return (T) invalid;
    }

    @Override
    public void releaseInstance(ConstraintValidator<?, ?> instance) {}
  }
}
