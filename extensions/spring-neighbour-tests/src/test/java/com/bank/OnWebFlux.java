package com.bank;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.mishap.testing.Fixtures;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.ServerAuthenticationEntryPoint;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@EnableReactiveMethodSecurity
class OnWebFlux {
  @Bean
  ReactiveUserDetailsService users() {
    return name ->
        Mono.fromSupplier(() -> Bank.user(name)).onErrorComplete(UsernameNotFoundException.class);
  }

  private static Mono<Void> write(ServerWebExchange exchange, HttpStatus status, String body) {
    ServerHttpResponse response = exchange.getResponse();
    response.setStatusCode(status);
    response.getHeaders().setContentType(MediaType.TEXT_PLAIN);
    return response.writeWith(Mono.just(response.bufferFactory().wrap(body.getBytes(UTF_8))));
  }

  @Bean
  @Order(1)
  SecurityWebFilterChain own(ServerHttpSecurity http) {
    ServerAuthenticationEntryPoint entry =
        (exchange, thrown) -> write(exchange, HttpStatus.UNAUTHORIZED, "who are you?");
    return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/own/**"))
        .authorizeExchange(exchanges -> exchanges.anyExchange().hasRole("ADMIN"))
        .httpBasic(basic -> basic.authenticationEntryPoint(entry))
        .exceptionHandling(
            handling ->
                handling
                    .authenticationEntryPoint(entry)
                    .accessDeniedHandler(
                        (exchange, thrown) ->
                            write(exchange, HttpStatus.FORBIDDEN, "Access Denied")))
        .build();
  }

  @Bean
  @Order(2)
  SecurityWebFilterChain form(ServerHttpSecurity http) {
    return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/form/**", "/login"))
        .csrf(
            csrf ->
                csrf.requireCsrfProtectionMatcher(
                    ServerWebExchangeMatchers.pathMatchers(HttpMethod.POST, "/form/**")))
        .authorizeExchange(exchanges -> exchanges.anyExchange().authenticated())
        .formLogin(withDefaults())
        .build();
  }

  @Bean
  @Order(3)
  SecurityWebFilterChain keys(ServerHttpSecurity http) {
    String dead = "http://127.0.0.1:" + Fixtures.freePort();
    return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/keys/**"))
        .authorizeExchange(exchanges -> exchanges.anyExchange().authenticated())
        .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.jwkSetUri(dead)))
        .build();
  }

  @Bean
  @Order(4)
  SecurityWebFilterChain api(ServerHttpSecurity http) {
    return http.csrf(csrf -> csrf.disable())
        .authorizeExchange(
            exchanges ->
                exchanges
                    .pathMatchers("/actuator/**")
                    .permitAll()
                    .pathMatchers("/admin/**")
                    .hasAuthority("SCOPE_admin")
                    .anyExchange()
                    .authenticated())
        .httpBasic(withDefaults())
        .oauth2ResourceServer(
            server ->
                server.jwt(
                    jwt ->
                        jwt.jwtDecoder(NimbusReactiveJwtDecoder.withSecretKey(Bank.KEY).build())))
        .build();
  }
}
