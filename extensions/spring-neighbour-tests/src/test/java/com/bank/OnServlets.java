package com.bank;

import static org.springframework.security.config.Customizer.withDefaults;

import dev.mishap.testing.Fixtures;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.SecurityFilterChain;

@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@EnableMethodSecurity
class OnServlets {
  @Bean
  UserDetailsService users() {
    return Bank::user;
  }

  @Bean
  @Order(1)
  SecurityFilterChain own(HttpSecurity http) throws Exception {
    AuthenticationEntryPoint entry =
        (request, response, thrown) -> {
          response.setStatus(401);
          response.getWriter().write("who are you?");
        };
    return http.securityMatcher("/own/**")
        .authorizeHttpRequests(requests -> requests.anyRequest().hasRole("ADMIN"))
        .httpBasic(basic -> basic.authenticationEntryPoint(entry))
        .exceptionHandling(
            handling ->
                handling.accessDeniedHandler(
                    (request, response, thrown) -> {
                      response.setStatus(403);
                      response.setContentType("text/plain");
                      response.getOutputStream().print("Access Denied");
                    }))
        .build();
  }

  @Bean
  @Order(2)
  SecurityFilterChain form(HttpSecurity http) throws Exception {
    return http.securityMatcher("/form/**", "/login")
        .csrf(csrf -> csrf.ignoringRequestMatchers("/login"))
        .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
        .formLogin(withDefaults())
        .build();
  }

  @Bean
  @Order(3)
  SecurityFilterChain keys(HttpSecurity http) throws Exception {
    String dead = "http://127.0.0.1:" + Fixtures.freePort();
    return http.securityMatcher("/keys/**")
        .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
        .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.jwkSetUri(dead)))
        .build();
  }

  @Bean
  @Order(4)
  SecurityFilterChain api(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.disable())
        .authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers("/error", "/actuator/**")
                    .permitAll()
                    .requestMatchers("/admin/**")
                    .hasAuthority("SCOPE_admin")
                    .anyRequest()
                    .authenticated())
        .httpBasic(withDefaults())
        .oauth2ResourceServer(
            server ->
                server.jwt(jwt -> jwt.decoder(NimbusJwtDecoder.withSecretKey(Bank.KEY).build())))
        .build();
  }
}
