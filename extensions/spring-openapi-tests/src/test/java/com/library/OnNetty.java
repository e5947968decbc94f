package com.library;

import static org.springframework.security.config.Customizer.withDefaults;
import static org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers.pathMatchers;

import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;

@Configuration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@EnableReactiveMethodSecurity
class OnNetty {
  /**
   * With Reactor's global event loops, one library's end would stop another that runs beside it.
   */
  @Bean
  ReactorResourceFactory eventLoops() {
    var loops = new ReactorResourceFactory();
    loops.setUseGlobalResources(false);
    return loops;
  }

  /** Tomcat is on the class path too, and Boot would prefer it. */
  @Bean
  NettyReactiveWebServerFactory netty(ReactorResourceFactory loops) {
    var netty = new NettyReactiveWebServerFactory();
    netty.setResourceFactory(loops);
    return netty;
  }

  @Bean
  @Order(1)
  SecurityWebFilterChain forms(ServerHttpSecurity http) {
    return http.securityMatcher(pathMatchers("/forms/**")).build();
  }

  @Bean
  SecurityWebFilterChain api(ServerHttpSecurity http) {
    return http.csrf(csrf -> csrf.disable())
        .httpBasic(withDefaults())
        .authorizeExchange(
            rules ->
                rules
                    .pathMatchers("/staff/**")
                    .hasRole("STAFF")
                    .pathMatchers("/members/**", "/documented")
                    .authenticated()
                    .anyExchange()
                    .permitAll())
        .build();
  }
}
