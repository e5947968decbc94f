package dev.mishap.spring.internal.openapi;

import dev.mishap.spring.internal.web.BootBeans;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/** Knows which failures the application answers itself. Those are not Mishap's to describe. */
final class OwnHandlers {
  private final Map<Class<?>, ExceptionHandlerMethodResolver> resolvers = new HashMap<>();
  private final List<ControllerAdviceBean> advice;
  private final boolean writesAllBodies;

  OwnHandlers(ApplicationContext context) {
    advice = ControllerAdviceBean.findAnnotatedBeans(context);
    writesAllBodies =
        Stream.of("%s.error.ErrorController", "%s.error.ErrorWebExceptionHandler")
            .flatMap(
                name ->
                    Stream.of("webmvc", "web.servlet", "webflux", "web.reactive")
                        .map(name::formatted))
            .anyMatch(name -> !BootBeans.ownBeans(context, name).isEmpty());
  }

  /** Whether an error controller of the application's writes the body, after Mishap's rules. */
  boolean writesAllBodies() {
    return writesAllBodies;
  }

  /** Whether an {@code @ExceptionHandler} takes the exception. */
  boolean takes(Throwable thrown, PossibleFailure.Origin origin, Route route) {
    return origin != PossibleFailure.Origin.FILTER
        && classes(origin == PossibleFailure.Origin.CONTROLLER ? route.handler() : null)
            .map(type -> resolvers.computeIfAbsent(type, ExceptionHandlerMethodResolver::new))
            .anyMatch(resolver -> resolver.resolveMethodByThrowable(thrown) != null);
  }

  /** Whether springdoc lists this status for the route because an exception handler gives it. */
  boolean gives(int status, Route route) {
    return classes(route.handler())
        .flatMap(type -> Stream.of(ReflectionUtils.getUniqueDeclaredMethods(type)))
        .filter(method -> AnnotatedElementUtils.hasAnnotation(method, ExceptionHandler.class))
        .map(method -> AnnotatedElementUtils.findMergedAnnotation(method, ResponseStatus.class))
        .anyMatch(declared -> declared != null && declared.code().value() == status);
  }

  private Stream<Class<?>> classes(@Nullable HandlerMethod handler) {
    Class<?> controller = handler == null ? null : handler.getBeanType();
    return Stream.<Class<?>>concat(
        Stream.ofNullable(controller),
        advice.stream()
            .filter(bean -> bean.isApplicableToBeanType(controller))
            .flatMap(bean -> Stream.ofNullable(bean.getBeanType())));
  }
}
