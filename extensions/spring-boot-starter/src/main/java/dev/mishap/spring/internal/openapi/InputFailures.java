package dev.mishap.spring.internal.openapi;

import dev.mishap.spring.internal.openapi.WebExceptions.Source;
import io.swagger.v3.oas.models.media.Content;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.method.HandlerMethod;

/** The failures that follow from an operation's parameters, body and media types. */
final class InputFailures {
  private static final String NO_JSON = "?";
  private static final String WRONG_TYPE = "true";

  private static final Map<Class<? extends Annotation>, Source> NAMED =
      Map.of(
          RequestParam.class, Source.QUERY,
          RequestHeader.class, Source.HEADER,
          CookieValue.class, Source.COOKIE,
          RequestPart.class, Source.PART);

  private final WebExceptions exceptions;
  private final ValidationFailures validation;

  InputFailures(ApplicationContext context) {
    exceptions =
        WebExceptions.isWebFlux(context)
            ? new WebFluxExceptions(context)
            : new MvcExceptions(context);
    validation = new ValidationFailures(context, exceptions);
  }

  List<PossibleFailure> of(Route route) {
    List<PossibleFailure> failures = new ArrayList<>();
    BiConsumer<String, @Nullable Throwable> add =
        (label, thrown) ->
            Stream.ofNullable(thrown).forEach(e -> failures.add(PossibleFailure.of(label, e)));
    var documented = route.operation().getRequestBody();
    Content content = documented == null ? null : documented.getContent();
    List<MediaType> consumed = types(content == null ? List.of() : content.keySet());
    HandlerMethod handler = route.handler();
    if (handler == null) {
      // A functional route reads its own input, and only its body's failures are Spring's.
      if (consumed.stream().anyMatch(MediaType.APPLICATION_JSON::isCompatibleWith)) {
        add.accept("Unreadable body", exceptions.unreadable(Map.class, NO_JSON, null));
      }
      return failures;
    }
    // Spring 6 does this only when the method is first called.
    Stream.of(handler.getMethodParameters())
        .forEach(each -> each.initParameterNameDiscovery(new DefaultParameterNameDiscoverer()));
    validation.of(handler).forEach(thrown -> add.accept("Invalid input", thrown));
    boolean converts = false;
    for (MethodParameter parameter : handler.getMethodParameters()) {
      if (Parameters.isBody(parameter)) {
        converts |= addBody(parameter, add);
      } else {
        addNamed(parameter, add);
      }
    }
    boolean multipart =
        consumed.stream().anyMatch(type -> type.getType().equals("multipart"))
            || Stream.of(handler.getMethodParameters()).anyMatch(Parameters::isFile);
    if (multipart || converts) {
      add.accept("Body too large", exceptions.tooLarge(multipart));
    }
    MediaType odd = MediaType.valueOf("application/unknown");
    if (!mapped(route, "consumes").isEmpty()) {
      failures.add(
          PossibleFailure.ofMapping("Unsupported body", exceptions.unsupported(odd, consumed)));
    } else if (converts) {
      add.accept("Unsupported body", exceptions.unsupported(odd, consumed));
    }
    List<MediaType> produced = types(mapped(route, "produces"));
    if (!produced.isEmpty()) {
      failures.add(PossibleFailure.ofMapping("Not acceptable", exceptions.notAcceptable(produced)));
    }
    List<String> conditions = mapped(route, "params");
    if (!conditions.isEmpty()) {
      failures.add(
          PossibleFailure.ofMapping("Unmet conditions", exceptions.unsatisfied(conditions)));
    }
    return failures;
  }

  /** Returns whether the body has to be converted, as a string or bytes need not be. */
  private boolean addBody(MethodParameter parameter, BiConsumer<String, @Nullable Throwable> add) {
    Class<?> type = Parameters.content(parameter).toClass();
    boolean converts = false;
    for (String json : List.of(NO_JSON, WRONG_TYPE)) {
      Throwable thrown = exceptions.unreadable(type, json, parameter);
      add.accept(json.equals(NO_JSON) ? "Unreadable body" : "Body of the wrong type", thrown);
      converts |= thrown != null;
    }
    RequestBody body = parameter.getParameterAnnotation(RequestBody.class);
    if (body != null && body.required() && !parameter.isOptional()) {
      add.accept("Missing body", exceptions.missingBody(parameter));
    }
    return converts;
  }

  private void addNamed(MethodParameter parameter, BiConsumer<String, @Nullable Throwable> add) {
    Class<?> type = Parameters.element(parameter);
    if (Map.class.isAssignableFrom(type) && !parameter.hasParameterAnnotation(RequestPart.class)) {
      return;
    }
    MergedAnnotations annotations = MergedAnnotations.from(parameter.getParameterAnnotations());
    // Spring takes a simple parameter without an annotation for an optional one of the query.
    boolean converted = !Parameters.hasSpringAnnotation(parameter) && Parameters.isSimple(type);
    String name = Parameters.name(parameter);
    boolean file = Parameters.isFile(parameter);
    for (MergedAnnotation<Annotation> annotation : annotations) {
      Source source = NAMED.get(annotation.getType());
      converted |= annotation.getType().equals(PathVariable.class);
      if (source == null) {
        continue;
      }
      converted |= source != Source.PART && !file;
      if (annotation.getBoolean("required")
          && !parameter.isOptional()
          && (source == Source.PART || annotation.hasDefaultValue("defaultValue"))) {
        add.accept(
            "Missing " + name, exceptions.missing(file ? Source.PART : source, name, parameter));
      }
      if (source == Source.PART && !file) {
        addBody(parameter, add);
      }
    }
    if (converted && !type.isAssignableFrom(String.class)) {
      boolean number = Number.class.isAssignableFrom(ClassUtils.resolvePrimitiveIfNecessary(type));
      Exception cause = number ? new NumberFormatException() : new IllegalArgumentException();
      add.accept("Malformed " + name, exceptions.mismatch(name, parameter, cause));
    }
  }

  /** Returns an attribute of the method's mapping, or else of its class's. */
  private static List<String> mapped(Route route, String attribute) {
    return route.annotations(RequestMapping.class.getName()).stream()
        .map(mapping -> List.of(mapping.getStringArray(attribute)))
        .filter(values -> !values.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static List<MediaType> types(Collection<String> names) {
    return names.stream().filter(name -> !name.startsWith("!")).map(MediaType::valueOf).toList();
  }
}
