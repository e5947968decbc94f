package com.library;

import static org.springdoc.core.fn.builders.requestbody.Builder.requestBodyBuilder;
import static org.springframework.security.config.Customizer.withDefaults;

import org.springdoc.webmvc.core.fn.SpringdocRouteBuilder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerResponse;

@Configuration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@EnableMethodSecurity
class OnServlets {
  @Bean
  @Order(1)
  SecurityFilterChain forms(HttpSecurity http) throws Exception {
    return http.securityMatcher("/forms/**").build();
  }

  @Bean
  SecurityFilterChain api(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.disable())
        .httpBasic(withDefaults())
        .authorizeHttpRequests(
            rules ->
                rules
                    .requestMatchers("/staff/**")
                    .hasRole("STAFF")
                    .requestMatchers("/members/**", "/documented")
                    .authenticated()
                    .anyRequest()
                    .permitAll())
        .build();
  }

  @Bean
  RouterFunction<ServerResponse> notes() {
    return SpringdocRouteBuilder.route()
        .POST(
            "/staff/notes",
            request -> ServerResponse.ok().body(request.body(Books.Author.class)),
            operation ->
                operation
                    .operationId("note")
                    .requestBody(requestBodyBuilder().implementation(Books.Author.class)))
        .build();
  }

  @RestController
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static class Covers {
    @PostMapping(path = "/covers", consumes = "multipart/form-data")
    void upload(@RequestParam MultipartFile cover) {}
  }
}
