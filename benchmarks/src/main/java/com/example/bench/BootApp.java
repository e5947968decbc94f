package com.example.bench;

import java.util.NoSuchElementException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** A Spring Boot application with default settings, on Tomcat. */
@EnableAutoConfiguration
@RestController
@SuppressWarnings("DoNotCallSuggester") // Failing is what the controllers are for.
final class BootApp {
  public static void main(String[] args) {
    System.setProperty("server.address", "127.0.0.1");
    SpringApplication.run(BootApp.class, args);
  }

  @GetMapping("/fine")
  String fine() {
    return "A teapot";
  }

  @GetMapping("/missing")
  String missing() {
    throw new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no order 7");
  }

  @GetMapping("/handled")
  String handled() {
    throw new NoSuchElementException("There is no order 7");
  }

  @ExceptionHandler
  ProblemDetail notFound(NoSuchElementException e) {
    return ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, e.getMessage());
  }

  /** Tomcat is on the class path too. */
  @Bean
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static NettyReactiveWebServerFactory netty() {
    return new NettyReactiveWebServerFactory();
  }

  @GetMapping("/broken")
  String broken() {
    throw new IllegalStateException("Cannot load order 7");
  }
}
