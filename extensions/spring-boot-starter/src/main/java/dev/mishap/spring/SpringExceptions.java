package dev.mishap.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Handlers;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.Stage;
import dev.mishap.exception.HasStatus;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.NoHandlerFoundException;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Gives Spring's exceptions the status and headers that Spring's own resolvers would. */
final class SpringExceptions {
  private static final int DEEPEST_CAUSE = 16;
  private static final Map<Class<?>, Optional<ResponseStatus>> ANNOTATIONS =
      new ConcurrentReferenceHashMap<>();

  private SpringExceptions() {}

  static void addTo(Mishap.Builder builder) {
    // The farthest type that every throwable has, so that any rule of the application's comes
    // first.
    builder.on(
        Serializable.class,
        rule -> rule.compute((thrown, computed) -> classify((Throwable) thrown, computed)));
    builder.push(
        Stage.RENDER,
        Handlers.named("Spring's problem properties", SpringExceptions::addProperties));
  }

  /** Returns the status that an exception or one of its causes declares, or 0. */
  static int declaredStatus(Throwable thrown) {
    Throwable source = declaring(thrown);
    return source == null
        ? 0
        : source instanceof ErrorResponse response
            ? response.getStatusCode().value()
            : requireNonNull(annotation(source)).code().value();
  }

  private static void classify(Throwable thrown, Rule<?> rule) {
    Throwable source = declaring(thrown);
    if (source != null) {
      int status = declaredStatus(source);
      rule.status(status);
      String detail =
          source instanceof ErrorResponse response
              ? describe(response, rule)
              : requireNonNull(annotation(source)).reason();
      if (status < 500 && !detail.isEmpty()) {
        rule.message(detail);
      }
    } else if (thrown instanceof AsyncRequestNotUsableException) {
      rule.status(400).level(Level.DEBUG);
    } else if (thrown instanceof HttpMessageNotReadableException) {
      rule.status(400).message("The request's body could not be read.");
    } else if (thrown instanceof TypeMismatchException mismatch
        && !(thrown instanceof ConversionNotSupportedException)) {
      rule.status(400)
          .message(
              mismatch.getPropertyName() == null
                  ? "A value is not valid."
                  : "The value of '" + mismatch.getPropertyName() + "' is not valid.");
    }
    FieldErrors.addTo(rule, thrown);
  }

  /** Spring looks through causes for these two kinds, and no others. */
  private static @Nullable Throwable declaring(Throwable thrown) {
    if (thrown instanceof ErrorResponse) {
      return thrown;
    }
    Throwable link = thrown;
    for (int i = 0; link != null && i < DEEPEST_CAUSE; i++, link = link.getCause()) {
      if (link instanceof ResponseStatusException || annotation(link) != null) {
        return link;
      }
      if (link instanceof HasStatus) {
        break;
      }
    }
    return null;
  }

  private static @Nullable ResponseStatus annotation(Throwable thrown) {
    return ANNOTATIONS
        .computeIfAbsent(
            thrown.getClass(),
            type ->
                Optional.ofNullable(
                    AnnotatedElementUtils.findMergedAnnotation(type, ResponseStatus.class)))
        .orElse(null);
  }

  /** Sets the headers, type and title, and returns the detail. */
  private static String describe(ErrorResponse response, Rule<?> rule) {
    response.getHeaders().forEach((name, values) -> rule.header(name, String.join(", ", values)));
    ProblemDetail body = response.getBody();
    if (body.getType() != null) {
      rule.type(body.getType().toASCIIString());
    }
    if (body.getTitle() != null) {
      rule.title(body.getTitle());
    }
    // Their details tell how the application is built, as in "No static resource".
    return response instanceof NoResourceFoundException
            || response instanceof NoHandlerFoundException
        ? ""
        : requireNonNullElse(body.getDetail(), "");
  }

  private static Flow addProperties(Incident incident) {
    if (incident.exception() instanceof ErrorResponse response
        && response.getBody().getProperties() != null) {
      response
          .getBody()
          .getProperties()
          .forEach(
              (name, value) -> {
                if (!name.equals("code") && !name.equals("errors")) {
                  incident.addMember(name, value);
                }
              });
    }
    return Flow.CONTINUE;
  }
}
