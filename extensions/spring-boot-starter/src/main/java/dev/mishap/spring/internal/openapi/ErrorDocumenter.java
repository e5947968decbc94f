package dev.mishap.spring.internal.openapi;

import dev.mishap.Mishap;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.slf4j.LoggerFactory;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.web.method.HandlerMethod;

/**
 * Adds the errors once springdoc has finished a document. Any earlier, springdoc would take them
 * for the user's own responses, and leave out the success response.
 */
final class ErrorDocumenter implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {
  /** The methods behind each operation. Springdoc builds a whole document on one thread. */
  @SuppressWarnings("ThreadLocalUsage") // There is one instance for each application.
  private final ThreadLocal<IdentityHashMap<Operation, List<HandlerMethod>>> handlers =
      ThreadLocal.withInitial(IdentityHashMap::new);

  private final ApplicationContext context;

  ErrorDocumenter(ApplicationContext context) {
    this.context = context;
  }

  static boolean isEnabled(ApplicationContext context) {
    return context.getEnvironment().getProperty("mishap.openapi.enabled", Boolean.class, false);
  }

  @Override
  public Operation customize(Operation operation, HandlerMethod handler) {
    if (isEnabled(context)) {
      handlers.get().computeIfAbsent(operation, key -> new ArrayList<>()).add(handler);
    }
    return operation;
  }

  @Override
  public void customise(OpenAPI document) {
    IdentityHashMap<Operation, List<HandlerMethod>> known = handlers.get();
    handlers.remove();
    if (!isEnabled(context) || document.getPaths() == null) {
      return;
    }
    // All examples are in the language that a caller gets who asks for none.
    LocaleContext callers = LocaleContextHolder.getLocaleContext();
    LocaleContextHolder.setLocale(Locale.getDefault());
    try {
      describe(document, known);
    } catch (RuntimeException | LinkageError e) {
      LoggerFactory.getLogger(Mishap.class).warn("The OpenAPI document lacks its errors", e);
    } finally {
      LocaleContextHolder.setLocaleContext(callers);
    }
  }

  private void describe(OpenAPI document, IdentityHashMap<Operation, List<HandlerMethod>> known) {
    OwnHandlers own = new OwnHandlers(context);
    Answers answers = new Answers(context.getBean(Mishap.class), own);
    Responses responses =
        new Responses(document, context.getBeanProvider(OpenAPI.class).getIfUnique(), own);
    List<Function<Route, List<PossibleFailure>>> sources =
        List.of(
            new InputFailures(context)::of,
            new SecurityFailures(context, document, own)::of,
            new DeclaredFailures(context)::of);
    for (Route route : Route.all(document, known)) {
      for (var source : sources) {
        try {
          for (PossibleFailure failure : source.apply(route)) {
            answers.to(failure, route).ifPresent(answer -> responses.add(route, answer));
          }
        } catch (RuntimeException | LinkageError e) {
          LoggerFactory.getLogger(Mishap.class)
              .warn(
                  "The OpenAPI document lacks some errors of {} {}",
                  route.method(),
                  route.path(),
                  e);
        }
      }
    }
  }
}
