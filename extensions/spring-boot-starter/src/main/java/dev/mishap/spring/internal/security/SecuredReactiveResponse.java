package dev.mishap.spring.internal.security;

import dev.mishap.spring.internal.vendor.security.DefaultDenial;
import dev.mishap.spring.internal.webflux.ExchangeRequest;
import dev.mishap.spring.internal.webflux.WebFluxErrorHandler;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.PooledDataBuffer;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The response as Spring Security's WebFlux filters get it. Mishap answers a refusal that has no
 * body, or only the default handler's plain "Access Denied".
 */
final class SecuredReactiveResponse extends ServerHttpResponseDecorator {
  private static final String ATTRIBUTE = SecuredReactiveResponse.class.getName();

  private final ServerWebExchange exchange;
  private final WebFluxErrorHandler failures;
  private volatile @Nullable Throwable seen;
  private volatile boolean inApplication;
  private volatile boolean denied;

  private SecuredReactiveResponse(ServerWebExchange exchange, WebFluxErrorHandler failures) {
    super(exchange.getResponse());
    this.exchange = exchange;
    this.failures = failures;
  }

  /** Runs Spring Security's filters, and all that follows them. */
  static Mono<Void> around(
      WebFluxErrorHandler failures, ServerWebExchange exchange, WebFilterChain chain) {
    if (!failures.covers(exchange)) {
      return chain.filter(exchange);
    }
    SecuredReactiveResponse secured = new SecuredReactiveResponse(exchange, failures);
    exchange.getAttributes().put(ATTRIBUTE, secured);
    return chain
        .filter(exchange.mutate().response(secured).build())
        .switchIfEmpty(Mono.defer(() -> secured.refuses() ? secured.answer() : Mono.empty()));
  }

  /** Runs what follows Spring Security's filters. A status that is set there is no refusal. */
  static Mono<Void> within(ServerWebExchange exchange, WebFilterChain chain) {
    if (!(exchange.getAttributes().get(ATTRIBUTE) instanceof SecuredReactiveResponse secured)) {
      return chain.filter(exchange);
    }
    secured.inApplication = true;
    return chain
        .filter(exchange)
        .onErrorResume(
            thrown -> {
              secured.inApplication = false;
              secured.seen = thrown;
              return secured.noteUser().then(Mono.error(thrown));
            });
  }

  @Override
  public boolean setStatusCode(@Nullable HttpStatusCode status) {
    denied = !inApplication && status != null && status.isError() && DefaultDenial.isCalling();
    return super.setStatusCode(status);
  }

  @Override
  public Mono<Void> setComplete() {
    return inApplication
        ? super.setComplete()
        : Mono.defer(() -> refuses() ? answer() : super.setComplete());
  }

  @Override
  public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
    return denied && refuses()
        ? Flux.from(body).doOnNext(SecuredReactiveResponse::release).then(answer())
        : super.writeWith(body);
  }

  // Not by DataBufferUtils.release, which is declared in another class in Spring 6.
  private static void release(DataBuffer buffer) {
    if (buffer instanceof PooledDataBuffer pooled) {
      pooled.release();
    }
  }

  private boolean refuses() {
    return !inApplication && !isCommitted() && SecurityRefusals.isRefusal(status(), challenge());
  }

  private Mono<Void> answer() {
    Throwable reason = SecurityRefusals.reason(status(), challenge(), seen);
    return noteUser().then(failures.refuse(exchange, reason, status()));
  }

  /** The user is known only inside Spring Security's filters, and Mishap answers outside them. */
  private Mono<Void> noteUser() {
    return ReactiveSecurityContextHolder.getContext()
        .mapNotNull(context -> SecurityRefusals.user(context.getAuthentication()))
        .doOnNext(user -> exchange.getAttributes().put(ExchangeRequest.USER, user))
        // The session store may be what failed.
        .onErrorComplete()
        .then();
  }

  private int status() {
    HttpStatusCode status = getStatusCode();
    return status == null ? 200 : status.value();
  }

  private @Nullable String challenge() {
    return getHeaders().getFirst("WWW-Authenticate");
  }
}
