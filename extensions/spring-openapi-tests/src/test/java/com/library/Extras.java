package com.library;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Ways to take over the errors, each of which a test switches on. */
@Configuration
class Extras {
  @Bean
  @Primary
  @ConditionalOnProperty("own.schema")
  OpenAPI ownSchema() {
    return new OpenAPI()
        .schema(
            "Problem",
            new ObjectSchema().description("Ours").addProperty("status", new IntegerSchema()));
  }

  @Bean
  @ConditionalOnProperty("own.controller")
  ErrorController ownController() {
    return new ErrorController() {};
  }

  @RestControllerAdvice
  @ConditionalOnProperty("own.advice")
  static class CatchAll {
    @ExceptionHandler
    ResponseEntity<String> any(RuntimeException thrown) {
      return ResponseEntity.status(418).body("Ours");
    }
  }
}
