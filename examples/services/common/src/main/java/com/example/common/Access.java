package com.example.common;

import static org.springframework.security.config.Customizer.withDefaults;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;

/** Asks each caller for a bearer token with the scope {@code shop}. */
@Configuration(proxyBeanMethods = false)
@EnableMethodSecurity
public class Access {
  @Bean
  SecurityFilterChain api(HttpSecurity http) {
    return http.csrf(csrf -> csrf.disable())
        .sessionManagement(
            session -> session.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers("/error", "/actuator/**", "/v3/api-docs")
                    .permitAll()
                    .anyRequest()
                    .hasAuthority("SCOPE_shop"))
        .oauth2ResourceServer(server -> server.jwt(withDefaults()))
        .build();
  }
}
