package dev.mishap.spring.internal.mvc;

import static java.util.Objects.requireNonNull;

import dev.mishap.Format;
import dev.mishap.Incident;
import dev.mishap.exception.HttpException;
import dev.mishap.spring.internal.web.BootBeans;
import dev.mishap.spring.internal.web.ErrorViews;
import dev.mishap.spring.internal.web.SendError;
import dev.mishap.spring.internal.web.WebStack;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.i18n.AcceptHeaderLocaleResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Spring MVC. Beans are looked up by the first failure, as they may need the Mishap bean. */
final class MvcStack implements WebStack {
  private record Own(
      boolean controller,
      boolean view,
      List<?> resolvers,
      List<?> attributes,
      @Nullable LocaleResolver locales) {}

  private final ApplicationContext context;
  private final Supplier<Own> own = SingletonSupplier.of(this::find);

  MvcStack(ApplicationContext context) {
    this.context = context;
  }

  private Own find() {
    boolean view =
        new ErrorViews(context).hasTemplate("error")
            || (context.containsBean("error")
                && context.getBean("error") instanceof View bean
                && !BootBeans.isBoots(bean));
    return new Own(
        !BootBeans.ownBeans(
                context, "webmvc.error.ErrorController", "web.servlet.error.ErrorController")
            .isEmpty(),
        view,
        BootBeans.beans(
            context,
            "webmvc.autoconfigure.error.ErrorViewResolver",
            "autoconfigure.web.servlet.error.ErrorViewResolver"),
        BootBeans.ownBeans(
            context, "webmvc.error.ErrorAttributes", "web.servlet.error.ErrorAttributes"),
        context.containsBean("localeResolver")
            ? context.getBean("localeResolver", LocaleResolver.class)
            : null);
  }

  @Override
  public boolean serves(Incident incident) {
    return incident.channel().unwrap(HttpServletRequest.class) != null;
  }

  @Override
  public Locale locale(Incident incident) {
    LocaleResolver resolver = own.get().locales();
    return resolver == null
        ? request(incident).getLocale()
        : resolver.resolveLocale(request(incident));
  }

  @Override
  public boolean choosesLocale(Incident incident) {
    LocaleResolver resolver = own.get().locales();
    return resolver != null
        && (resolver.getClass() != AcceptHeaderLocaleResolver.class
            || !locale(incident).equals(request(incident).getLocale()));
  }

  @Override
  public List<?> jsonWriters() {
    return context
        .getBeanProvider(RequestMappingHandlerAdapter.class)
        .orderedStream()
        .flatMap(adapter -> adapter.getMessageConverters().stream())
        .filter(converter -> converter.canWrite(ProblemDetail.class, MediaType.APPLICATION_JSON))
        .toList();
  }

  @Override
  public @Nullable Map<?, ?> ownAttributes(Incident incident, ErrorAttributeOptions options) {
    List<?> attributes = own.get().attributes();
    return attributes.isEmpty()
        ? null
        : (Map<?, ?>)
            requireNonNull(
                BootBeans.call(
                    attributes.get(0),
                    "getErrorAttributes",
                    new ServletWebRequest(asErrorDispatch(incident)),
                    options));
  }

  @Override
  public boolean hasOwnAnswer(Incident incident) {
    Own found = own.get();
    if (found.controller() || incident.format() != Format.HTML) {
      return found.controller();
    }
    HttpStatus status = HttpStatus.resolve(incident.status());
    if (found.view() || status == null) {
      return found.view();
    }
    Map<String, Object> model =
        new HashMap<>(
            Map.of(
                "status",
                status.value(),
                "error",
                status.getReasonPhrase(),
                "path",
                request(incident).getRequestURI()));
    for (Object resolver : found.resolvers()) {
      try {
        if (BootBeans.call(resolver, "resolveErrorView", asErrorDispatch(incident), status, model)
            != null) {
          return true;
        }
      } catch (RuntimeException wantsTheRealModel) {
        return true;
      }
    }
    return false;
  }

  private static HttpServletRequest request(Incident incident) {
    return requireNonNull(incident.channel().unwrap(HttpServletRequest.class));
  }

  /** Returns the request with the attributes that Boot's error handling reads. */
  private static HttpServletRequest asErrorDispatch(Incident incident) {
    HttpServletRequest request = request(incident);
    Map<String, Object> attributes = new HashMap<>();
    attributes.put(RequestDispatcher.ERROR_STATUS_CODE, incident.status());
    attributes.put(RequestDispatcher.ERROR_REQUEST_URI, request.getRequestURI());
    HttpException sent = incident.channel().unwrap(HttpException.class);
    if (sent != null) {
      attributes.put(RequestDispatcher.ERROR_MESSAGE, SendError.reason(sent));
    }
    if (!SendError.isAllThatBootKnows(incident)) {
      attributes.put(RequestDispatcher.ERROR_EXCEPTION, incident.exception());
    }
    return new HttpServletRequestWrapper(request) {
      @Override
      public @Nullable Object getAttribute(String name) {
        return attributes.containsKey(name) ? attributes.get(name) : super.getAttribute(name);
      }
    };
  }
}
