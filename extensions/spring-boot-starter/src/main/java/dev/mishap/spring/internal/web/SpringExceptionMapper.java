package dev.mishap.spring.internal.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.Rule;
import dev.mishap.exception.HasStatus;
import dev.mishap.port.CauseChain;
import dev.mishap.spring.internal.vendor.web.BadInput;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.MessageSource;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.server.ResponseStatusException;

/** Gives Spring's exceptions the meaning that Spring would, where the rules leave it open. */
public final class SpringExceptionMapper implements Handler {
  private static final Set<String> SET_BY_RULE =
      Set.of("type", "title", "status", "detail", "debug");
  private static final Map<Class<?>, Optional<ResponseStatus>> ANNOTATIONS =
      new ConcurrentReferenceHashMap<>();

  private final MessageSource messages;
  private final WebStackLookup stacks;
  private final ApplicationJson json;

  SpringExceptionMapper(MessageSource messages, WebStackLookup stacks, ApplicationJson json) {
    this.messages = messages;
    this.stacks = stacks;
    this.json = json;
  }

  /** Returns the status that an exception or one of its causes declares, or 0. */
  public static int declaredStatus(Throwable thrown) {
    Throwable source = declaring(thrown);
    return source == null
        ? 0
        : source instanceof ErrorResponse response
            ? response.getStatusCode().value()
            : requireNonNull(annotation(source)).code().value();
  }

  /**
   * Returns the exception that declares a status, or null. Among causes, Spring MVC looks only for
   * a {@code ResponseStatusException} or a class with {@code @ResponseStatus}.
   */
  public static @Nullable Throwable declaring(Throwable thrown) {
    if (thrown instanceof ErrorResponse) {
      return BadInput.isFailedLookup(thrown) ? null : thrown;
    }
    for (Throwable link : CauseChain.of(thrown)) {
      if (link instanceof ResponseStatusException || annotation(link) != null) {
        return link;
      }
      // Spring Security answers its own exceptions, whatever a user store has put inside them.
      if (link instanceof HasStatus || SecurityExceptions.isRefusal(link)) {
        break;
      }
    }
    return null;
  }

  @Override
  public Flow handle(Incident incident) {
    boolean blamed = incident.status() == 400 || incident.status() == 422;
    WebStack stack = stacks.serving(incident);
    Locale locale = stack == null ? Locale.getDefault() : stack.locale(incident);
    if (stack != null && stack.choosesLocale(incident)) {
      incident.preferLanguage(locale);
    }
    int ownStatus = stack == null ? 0 : stack.ownStatus(incident);
    if (ownStatus != 0) {
      incident.decide(rule -> rule.status(ownStatus));
    }
    Throwable thrown = incident.exception();
    Throwable source = declaring(thrown);
    LocalizedMessages localized = new LocalizedMessages(messages, locale);
    if (source instanceof ErrorResponse response) {
      describe(response, incident, localized);
    } else if (source != null) {
      ResponseStatus declared = requireNonNull(annotation(source));
      incident.decide(rule -> rule.status(declared.code().value()));
      if (!declared.code().is5xxServerError() && !declared.reason().isEmpty()) {
        incident.decide(rule -> rule.message(localized.reason(declared.reason())));
      }
    } else if (!BadInput.isFromElsewhere(thrown)) {
      translate(thrown, incident, localized);
      incident.decide(rule -> undeclared(thrown, incident, rule));
    }
    if (thrown instanceof AsyncRequestTimeoutException) {
      // It is how long polls and idle event streams end, and its trace is only a timer's.
      incident.decide(rule -> rule.level(Level.WARN).trace(false));
    }
    new ValidationErrors(json, localized).addTo(incident, blamed);
    return Flow.CONTINUE;
  }

  /** Uses the keys that {@code ResponseEntityExceptionHandler} has for Spring's other failures. */
  private static void translate(Throwable thrown, Incident incident, LocalizedMessages localized) {
    Class<? extends Throwable> type = thrown.getClass();
    Class<? extends Throwable> detailType = type;
    @Nullable Object[] arguments = null;
    if (thrown instanceof ConversionNotSupportedException failed) {
      arguments = new @Nullable Object[] {failed.getPropertyName(), failed.getValue()};
    } else if (thrown instanceof TypeMismatchException mismatch) {
      Class<?> required = mismatch.getRequiredType();
      String name = required == null ? "" : required.getSimpleName();
      arguments = new @Nullable Object[] {mismatch.getPropertyName(), mismatch.getValue(), name};
      detailType = TypeMismatchException.class;
    } else if (!(thrown instanceof HttpMessageNotReadableException
        || thrown instanceof HttpMessageNotWritableException
        || thrown instanceof MethodValidationException)) {
      return;
    }
    String uri = localized.find(ErrorResponse.getDefaultTypeMessageCode(type), null);
    String title = localized.find(ErrorResponse.getDefaultTitleMessageCode(type), null);
    String detail =
        localized.find(ErrorResponse.getDefaultDetailMessageCode(detailType, null), arguments);
    incident.decide(
        rule -> {
          Optional.ofNullable(uri).ifPresent(rule::type);
          Optional.ofNullable(title).ifPresent(rule::title);
          Optional.ofNullable(detail).ifPresent(rule::message);
        });
  }

  private static void undeclared(Throwable thrown, Incident incident, Rule<?> rule) {
    if (thrown instanceof AsyncRequestNotUsableException) {
      rule.status(400).level(Level.DEBUG);
    } else if (thrown instanceof HttpMessageNotReadableException
        || BadInput.isMalformedMultipart(thrown, incident.channel().header("Content-Type"))) {
      rule.status(400).message("The request's body could not be read.");
    } else if (thrown instanceof TypeMismatchException mismatch
        && !(thrown instanceof ConversionNotSupportedException)) {
      rule.status(400)
          .message(
              mismatch.getPropertyName() == null
                  ? "A value is not valid."
                  : "The value of '" + mismatch.getPropertyName() + "' is not valid.");
    }
  }

  private void describe(ErrorResponse response, Incident incident, LocalizedMessages localized) {
    int status = response.getStatusCode().value();
    ProblemDetail body = response.updateAndGetBody(localized.source(), localized.locale());
    String detail = requireNonNullElse(body.getDetail(), "");
    boolean shown = !detail.isEmpty() && isPublic(response);
    incident.decide(
        rule -> {
          rule.status(status);
          // They are on the response already, but answering resets it. A rule holds one value for
          // each header.
          response
              .getHeaders()
              .forEach(
                  (name, values) -> {
                    if (values.size() == 1 && !name.equalsIgnoreCase("Content-Type")) {
                      rule.header(name, values.get(0));
                    }
                  });
          if (body.getType() != null) {
            rule.type(body.getType().toASCIIString());
          }
          // Spring's default title is its status's phrase, and a rule may give another status.
          if (body.getTitle() != null
              && !body.getTitle().equals(ProblemDetail.forStatus(status).getTitle())) {
            rule.title(body.getTitle());
          }
          if (shown) {
            rule.message(
                response instanceof ResponseStatusException ? localized.reason(detail) : detail);
          }
        });
    if (body.getClass() != ProblemDetail.class
        || body.getProperties() != null
        || body.getInstance() != null) {
      addMembers(body, incident);
    }
  }

  /** A server error's detail is public only where the application built the problem itself. */
  private static boolean isPublic(ErrorResponse response) {
    String name = response.getClass().getName();
    // Their details tell how the application is built, as in "No static resource".
    if (name.endsWith(".NoResourceFoundException") || name.endsWith(".NoHandlerFoundException")) {
      return false;
    }
    return !response.getStatusCode().is5xxServerError()
        || (!(response instanceof ResponseStatusException)
            && (!name.startsWith("org.springframework.")
                || name.endsWith(".ErrorResponseException")));
  }

  /** Whatever the application's mapper writes of the problem, a subclass's fields included. */
  private void addMembers(ProblemDetail body, Incident incident) {
    Map<Object, @Nullable Object> members = new LinkedHashMap<>();
    if (json.plain(body) instanceof Map<?, ?> written) {
      members.putAll(written);
      // A mapper that lacks Spring's mix-in nests them.
      if (body.getProperties() == null || !body.getProperties().containsKey("properties")) {
        if (members.remove("properties") instanceof Map<?, ?> nested) {
          members.putAll(nested);
        }
      }
    } else if (body.getProperties() != null) {
      members.putAll(body.getProperties());
    }
    if (members.get("code") instanceof String code && code.matches("[\\w.-]{1,128}")) {
      members.remove("code");
      incident.decide(rule -> rule.code(code));
    }
    members.forEach(
        (name, value) -> {
          if (!SET_BY_RULE.contains(name.toString())
              && (value != null || !name.equals("instance"))) {
            incident.replaceMember(name.toString(), value);
          }
        });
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
}
