package com.depot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.boot.webflux.error.DefaultErrorAttributes;
import org.springframework.boot.webflux.error.ErrorWebExceptionHandler;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.ErrorResponse;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.i18n.FixedLocaleContextResolver;
import org.springframework.web.server.i18n.LocaleContextResolver;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What the application adds when it runs on WebFlux. */
@Configuration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
class OnNetty {
  /** Tomcat is on the tests' class path too. */
  @Bean
  NettyReactiveWebServerFactory netty() {
    return new NettyReactiveWebServerFactory();
  }

  @Bean
  SecurityWebFilterChain security(ServerHttpSecurity http) {
    return http.csrf(csrf -> csrf.disable())
        .authorizeExchange(
            paths -> paths.pathMatchers("/admin").authenticated().anyExchange().permitAll())
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  WebFilter failingFilter() {
    return (exchange, chain) ->
        exchange.getRequest().getPath().value().equals("/filter")
            ? Mono.error(new IllegalStateException("private"))
            : chain.filter(exchange);
  }

  @Bean
  RouterFunction<ServerResponse> routes() {
    // An interval fails by itself when a busy machine asks for a tick late.
    Flux<String> ticks = Mono.just("tick").delayElement(Duration.ofMillis(5)).repeat();
    return RouterFunctions.route()
        .GET("/route", request -> Mono.error(new IllegalStateException("private")))
        .GET("/endless", request -> stream(ticks))
        .GET(
            "/cut",
            request ->
                stream(ticks.take(2).concatWith(Mono.error(new IllegalStateException("private")))))
        .POST("/upload", request -> request.multipartData().then(ServerResponse.ok().build()))
        .build();
  }

  private static Mono<ServerResponse> stream(Flux<String> events) {
    return ServerResponse.ok().contentType(MediaType.TEXT_EVENT_STREAM).body(events, String.class);
  }

  @Bean
  @Profile("handler")
  @Order(-2)
  ErrorWebExceptionHandler ownHandler() {
    return (exchange, thrown) -> {
      ServerHttpResponse response = exchange.getResponse();
      response.setStatusCode(
          thrown instanceof ErrorResponse known ? known.getStatusCode() : HttpStatus.BAD_GATEWAY);
      return response.writeWith(
          Mono.just(response.bufferFactory().wrap("Own handler".getBytes(UTF_8))));
    };
  }

  @Bean
  @Profile("pages")
  DefaultErrorAttributes ownAttributes() {
    return new DefaultErrorAttributes() {
      @Override
      public Map<String, Object> getErrorAttributes(
          ServerRequest request, ErrorAttributeOptions options) {
        Map<String, Object> attributes = super.getErrorAttributes(request, options);
        attributes.put("desk", "desk for " + attributes.get("status"));
        if (request.path().endsWith("busy")) {
          attributes.put("status", 503);
          attributes.remove("exception");
        }
        return attributes;
      }
    };
  }

  @Bean
  @Profile("pages")
  LocaleContextResolver localeContextResolver() {
    return new FixedLocaleContextResolver(Locale.GERMAN);
  }
}
