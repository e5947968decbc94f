package dev.mishap.spring.internal.webflux;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.port.ClientFaults;
import dev.mishap.port.HttpChannel;
import dev.mishap.spring.internal.telemetry.SentryConfiguration;
import dev.mishap.spring.internal.vendor.boot.WebFluxErrorPage;
import dev.mishap.spring.internal.web.BootBeans;
import dev.mishap.spring.internal.web.SecurityExceptions;
import dev.mishap.spring.internal.web.SpringExceptionMapper;
import io.micrometer.observation.Observation;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Takes a WebFlux failure through Mishap, off the event loop, and carries out the outcome. */
public final class WebFluxErrorHandler {
  /** Set once an exchange's failure has been through Mishap, or is no failure at all. */
  private static final String SEEN = WebFluxErrorHandler.class.getName();

  /** The exchange's attribute for Reactor's context as the application's filters left it. */
  private static final String INNER_CONTEXT = SEEN + ".context";

  /** Where Micrometer keeps the current observation in Reactor's context. */
  private static final String OBSERVATION = "micrometer.observation";

  private static final boolean SENTRY =
      ClassUtils.isPresent("io.sentry.IScopes", WebFluxErrorHandler.class.getClassLoader());

  private final ObjectProvider<Mishap> mishap;
  private final ApplicationContext context;
  private final Supplier<WebFluxErrorPage> errorPage = SingletonSupplier.of(this::findErrorPage);

  WebFluxErrorHandler(ObjectProvider<Mishap> mishap, ApplicationContext context) {
    this.mishap = mishap;
    this.context = context;
  }

  /** A separate management port inherits the beans, but is left to Boot. */
  public boolean covers(ServerWebExchange exchange) {
    ApplicationContext own = exchange.getApplicationContext();
    return own == null || own == context;
  }

  /**
   * The last filter. Exception handlers run outside the filters, and so would not see what those
   * put into Reactor's context, such as the values for the MDC.
   */
  static Mono<Void> keepContext(ServerWebExchange exchange, WebFilterChain chain) {
    return Mono.deferContextual(
        view -> {
          exchange.getAttributes().put(INNER_CONTEXT, view);
          return chain.filter(exchange);
        });
  }

  /** Makes an incident of the exception if other code answers it with at least this status. */
  void watch(ServerWebExchange exchange, Throwable thrown, int least) {
    ServerHttpResponse response = exchange.getResponse();
    if (!covers(exchange) || response.isCommitted()) {
      return;
    }
    // Only the last of an exchange's exceptions is the one that is answered.
    exchange.getAttributes().put(SEEN + ".last", thrown);
    response.beforeCommit(
        () -> {
          HttpStatusCode status = response.getStatusCode();
          if (status == null
              || status.value() < (SecurityExceptions.isOutage(thrown) ? 400 : least)
              || status.value() > 599
              || exchange.getAttributes().get(SEEN + ".last") != thrown
              || exchange.getAttributes().putIfAbsent(SEEN, true) != null) {
            return Mono.empty();
          }
          return handle(
                  thrown,
                  exchange,
                  channel -> channel.answeredByApplication().status(status.value()))
              .doOnNext(outcome -> ResponseWriter.addIds(response, outcome))
              .then();
        });
  }

  /** Answers, or passes the exception on to Boot's handler where that is to answer. */
  Mono<Void> answer(ServerWebExchange exchange, Throwable thrown) {
    ServerHttpResponse response = exchange.getResponse();
    if (!covers(exchange)) {
      return Mono.error(thrown);
    }
    exchange.getAttributes().put(SEEN, true);
    if (ClientConnection.clientLeft(response, thrown)) {
      ClientFaults faults = new ClientFaults();
      return handle(faults.writing(thrown), exchange, channel -> channel.committed().faults(faults))
          .then();
    }
    if (response.isCommitted()) {
      // Without Netty, the only way to cut the transfer short is to let the exception through.
      return handle(thrown, exchange, HttpChannel::committed)
          .flatMap(outcome -> ClientConnection.abort(response) ? Mono.empty() : Mono.error(thrown));
    }
    int declared = SpringExceptionMapper.declaredStatus(thrown);
    ErrorResponse source =
        SpringExceptionMapper.declaring(thrown) instanceof ErrorResponse found ? found : null;
    if (declared != 0 && (declared < 400 || declared > 599)) {
      if (source == null) {
        return Mono.error(thrown);
      }
      ResponseWriter.addHeaders(response, source);
      response.setStatusCode(HttpStatusCode.valueOf(declared));
      return response.setComplete();
    }
    return handle(thrown, exchange, channel -> channel)
        .flatMap(
            outcome -> {
              if (outcome.containerPage()) {
                ResponseWriter.addIds(response, outcome);
                // Boot's attributes keep the first exception that they were asked about.
                exchange.getAttributes().values().removeIf(value -> value == thrown);
                return errorPage.get().write(exchange, withStatus(thrown, outcome.status()));
              }
              if (source != null) {
                ResponseWriter.addHeaders(response, source);
              }
              return ResponseWriter.send(response, outcome);
            });
  }

  /** Gives a body and an id to a refusal whose status and headers Spring Security has set. */
  public Mono<Void> refuse(ServerWebExchange exchange, Throwable reason, int status) {
    exchange.getAttributes().put(SEEN, true);
    return handle(
            reason,
            exchange,
            channel -> channel.status(status).suggest((thrown, rule) -> rule.status(status)))
        .flatMap(outcome -> ResponseWriter.send(exchange.getResponse(), outcome));
  }

  /** Answers a request for one of debug mode's pages, or else completes with false. */
  Mono<Boolean> debugPage(ServerWebExchange exchange) {
    Channel channel = HttpChannel.of(new ExchangeRequest(exchange, Observation.NOOP)).build();
    return offLoop(() -> mishap.getObject().debugPage(channel))
        .flatMap(Mono::justOrEmpty)
        .flatMap(page -> ResponseWriter.send(exchange.getResponse(), page).thenReturn(true))
        // Other requests go on in a thread that, like the event loop, forbids blocking.
        .switchIfEmpty(Mono.just(false).publishOn(Schedulers.parallel()));
  }

  private WebFluxErrorPage findErrorPage() {
    List<?> handlers = BootBeans.beans(context, WebFluxStack.HANDLER_TYPES);
    return handlers.size() == 1 && BootBeans.isBoots(handlers.get(0))
        ? WebFluxErrorPage.of(handlers.get(0))
        : WebFluxErrorPage.NEXT_HANDLER;
  }

  /** Boot's handler chooses its page by the exception's status, which a rule may have changed. */
  private static Throwable withStatus(Throwable thrown, int status) {
    return status == WebFluxStack.bootsStatus(thrown)
        ? thrown
        : new ResponseStatusException(HttpStatusCode.valueOf(status), null, thrown);
  }

  private Mono<Outcome> handle(
      Throwable thrown, ServerWebExchange exchange, UnaryOperator<HttpChannel> describe) {
    return Mono.deferContextual(
        view -> {
          Observation observation =
              view.<Observation>getOrEmpty(OBSERVATION).orElse(Observation.NOOP);
          HttpChannel channel =
              describe.apply(HttpChannel.of(new ExchangeRequest(exchange, observation)));
          Supplier<Outcome> handling = () -> channel.handle(mishap.getObject(), thrown);
          Object sentry = SENTRY ? exchange.getAttribute("sentry-scopes") : null;
          // The span, its id in the MDC and Sentry's scope are not on the scheduler's thread yet.
          Supplier<Outcome> scoped =
              sentry == null ? handling : () -> SentryConfiguration.within(sentry, handling);
          ContextView inner = exchange.getAttributeOrDefault(INNER_CONTEXT, Context.empty());
          return offLoop(() -> observation.scoped(scoped))
              .contextWrite(outer -> Context.of(inner).putAll(outer.readOnly()));
        });
  }

  /**
   * Logs and templates may block. The work goes on if the client leaves meanwhile, as a
   * subscription that is cancelled would drop it.
   */
  private static <T> Mono<T> offLoop(Supplier<T> work) {
    return Mono.deferContextual(
        view ->
            Mono.fromSupplier(work)
                .subscribeOn(Schedulers.boundedElastic())
                .onErrorResume(RejectedExecutionException.class, full -> Mono.fromSupplier(work))
                .contextWrite(view)
                .cache());
  }
}
