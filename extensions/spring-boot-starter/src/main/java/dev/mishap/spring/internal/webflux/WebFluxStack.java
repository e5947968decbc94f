package dev.mishap.spring.internal.webflux;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Format;
import dev.mishap.Incident;
import dev.mishap.spring.internal.web.BootBeans;
import dev.mishap.spring.internal.web.ErrorViews;
import dev.mishap.spring.internal.web.WebStack;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.i18n.AcceptHeaderLocaleContextResolver;

/** WebFlux. Beans are looked up by the first failure, as they may need the Mishap bean. */
final class WebFluxStack implements WebStack {
  static final String[] HANDLER_TYPES = {
    "webflux.error.ErrorWebExceptionHandler", "web.reactive.error.ErrorWebExceptionHandler"
  };

  private final ApplicationContext context;
  private final ErrorViews views;
  private final Supplier<List<?>> attributes;
  private final Supplier<Boolean> ownHandler;

  WebFluxStack(ApplicationContext context) {
    this.context = context;
    this.views = new ErrorViews(context);
    this.attributes =
        SingletonSupplier.of(
            () ->
                BootBeans.ownBeans(
                    context,
                    "webflux.error.ErrorAttributes",
                    "web.reactive.error.ErrorAttributes"));
    this.ownHandler =
        SingletonSupplier.of(() -> !BootBeans.ownBeans(context, HANDLER_TYPES).isEmpty());
  }

  /** Whether the application has put a handler of its own in the place of Boot's. */
  boolean hasOwnHandler() {
    return ownHandler.get();
  }

  @Override
  public boolean serves(Incident incident) {
    return incident.channel().unwrap(ExchangeRequest.class) != null;
  }

  @Override
  public Locale locale(Incident incident) {
    return requireNonNullElse(
        exchange(incident).getLocaleContext().getLocale(), Locale.getDefault());
  }

  @Override
  public boolean choosesLocale(Incident incident) {
    Locale resolved = exchange(incident).getLocaleContext().getLocale();
    return resolved != null
        && !resolved.equals(
            new AcceptHeaderLocaleContextResolver()
                .resolveLocaleContext(exchange(incident))
                .getLocale());
  }

  @Override
  public List<?> jsonWriters() {
    List<Object> encoders = new ArrayList<>();
    for (var writer : context.getBean(ServerCodecConfigurer.class).getWriters()) {
      if (writer instanceof EncoderHttpMessageWriter<?> encoding
          && writer.canWrite(
              ResolvableType.forClass(ProblemDetail.class), MediaType.APPLICATION_JSON)) {
        encoders.add(encoding.getEncoder());
      }
    }
    return encoders;
  }

  @Override
  public int ownStatus(Incident incident) {
    Map<?, ?> own = ownAttributes(incident, ErrorAttributeOptions.defaults());
    return own != null
            && own.get("status") instanceof Integer status
            && status != bootsStatus(incident.exception())
        ? status
        : 0;
  }

  /** Returns the status that Boot's own attributes give an exception. */
  static int bootsStatus(Throwable thrown) {
    if (thrown instanceof ResponseStatusException known) {
      return HttpStatus.resolve(known.getStatusCode().value()) == null
          ? 500
          : known.getStatusCode().value();
    }
    ResponseStatus declared =
        AnnotatedElementUtils.findMergedAnnotation(thrown.getClass(), ResponseStatus.class);
    return declared == null ? 500 : declared.code().value();
  }

  @Override
  public @Nullable Map<?, ?> ownAttributes(Incident incident, ErrorAttributeOptions options) {
    if (attributes.get().isEmpty()) {
      return null;
    }
    Object own = attributes.get().get(0);
    ServerWebExchange exchange = exchange(incident);
    BootBeans.call(own, "storeErrorInformation", incident.exception(), exchange);
    ServerRequest request =
        ServerRequest.create(exchange, context.getBean(ServerCodecConfigurer.class).getReaders());
    return (Map<?, ?>) requireNonNull(BootBeans.call(own, "getErrorAttributes", request, options));
  }

  @Override
  public boolean hasOwnAnswer(Incident incident) {
    int status = incident.status();
    return hasOwnHandler()
        || (incident.format() == Format.HTML
            && Stream.of(status, status / 100 + "xx", "error")
                .anyMatch(name -> views.has("error/" + name)));
  }

  private static ServerWebExchange exchange(Incident incident) {
    return requireNonNull(incident.channel().unwrap(ServerWebExchange.class));
  }
}
