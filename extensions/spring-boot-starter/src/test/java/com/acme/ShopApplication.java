package com.acme;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.Stage;
import dev.mishap.spring.HandlerStage;
import dev.mishap.spring.MishapCustomizer;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Service;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** A Spring Boot application that fails in each of the ways that Spring knows. */
@SpringBootApplication
@EnableAsync
@EnableScheduling
@EnableMethodSecurity
public class ShopApplication {
  public final List<String> events = new CopyOnWriteArrayList<>();
  public final AtomicInteger scheduledFailures = new AtomicInteger();

  public record Customer(
      @Size(min = 12, message = "${validatedValue} is too short") String nickname,
      @Min(18) int age) {}

  @ResponseStatus(code = HttpStatus.GONE, reason = "Sold")
  static class Sold extends RuntimeException {}

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.disable())
        .authorizeHttpRequests(
            paths -> paths.requestMatchers("/admin").hasRole("ADMIN").anyRequest().permitAll())
        .httpBasic(Customizer.withDefaults())
        .formLogin(Customizer.withDefaults())
        .build();
  }

  @Bean
  UserDetailsService users() {
    return new InMemoryUserDetailsManager(
        User.withUsername("clerk").password("{noop}test").roles("CLERK").build());
  }

  @Bean
  FilterRegistrationBean<Filter> failingFilter() {
    FilterRegistrationBean<Filter> registration =
        new FilterRegistrationBean<>(
            (in, out, chain) -> {
              if (((HttpServletRequest) in).getRequestURI().equals("/filter")) {
                throw new IllegalStateException("private");
              }
              chain.doFilter(in, out);
            });
    return registration;
  }

  @Bean
  FilterRegistrationBean<Filter> firstFilter() {
    FilterRegistrationBean<Filter> registration =
        new FilterRegistrationBean<>(
            (in, out, chain) -> {
              if (in.getDispatcherType() == DispatcherType.ERROR) {
                events.add("error dispatch");
              } else if (((HttpServletRequest) in).getRequestURI().equals("/first")) {
                throw new IllegalStateException("private");
              }
              chain.doFilter(in, out);
            });
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
    return registration;
  }

  @Bean
  @Order(2)
  Handler second() {
    return incident -> note("second", incident);
  }

  @Bean
  @Order(1)
  Handler first() {
    return incident -> note("first", incident);
  }

  @Bean
  @HandlerStage(Stage.RENDER)
  Handler region() {
    return incident -> {
      incident.addMember("region", "north");
      return Flow.CONTINUE;
    };
  }

  @Bean
  MishapCustomizer rules() {
    return builder -> builder.onCode("FROM.YAML", rule -> rule.title("Customized"));
  }

  private Flow note(String name, Incident incident) {
    if (incident.code() != null) {
      events.add(name);
    }
    return Flow.CONTINUE;
  }

  @Scheduled(fixedDelay = 10)
  void tick() {
    if (scheduledFailures.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
      throw new IllegalStateException("from a schedule");
    }
  }

  @Service
  public static class Jobs {
    @Async
    public void forgotten() {
      throw new IllegalStateException("from a void method");
    }

    @Async
    public CompletableFuture<String> returned() {
      return CompletableFuture.failedFuture(new IllegalStateException("returned"));
    }

    @Async
    public CompletableFuture<String> promised() {
      throw new IllegalStateException("from a future");
    }
  }

  @RestController
  @Validated
  static class Checked {
    @GetMapping("/validated")
    String validated(@RequestParam @Min(18) int age) {
      return "fine";
    }
  }

  @RestController
  static class Api {
    @GetMapping(path = "/number", produces = "application/json")
    int number(@RequestParam @Min(1) int n) {
      return n;
    }

    @PostMapping(path = "/customers", consumes = "application/json")
    String add(@Valid @RequestBody Customer customer) {
      return "fine";
    }

    @PostMapping("/upload")
    String upload(@RequestPart MultipartFile file) {
      return "fine";
    }

    @GetMapping("/slow")
    DeferredResult<String> slow() {
      return new DeferredResult<>(50L);
    }

    @GetMapping("/events")
    SseEmitter events() throws IOException {
      SseEmitter emitter = new SseEmitter(50L);
      emitter.send("tick");
      return emitter;
    }

    @GetMapping("/silence")
    SseEmitter silence() {
      return new SseEmitter(50L);
    }

    @GetMapping("/later")
    Callable<String> later() {
      return () -> {
        throw new Sold();
      };
    }

    @GetMapping("/method")
    @PreAuthorize("hasRole('ADMIN')")
    String secured() {
      return "fine";
    }

    @GetMapping("/throw/{what}")
    String fail(@PathVariable String what) {
      throw switch (what) {
        case "annotated" -> new Sold();
        case "wrapped" -> new IllegalStateException("private", new Sold());
        case "status" -> new ResponseStatusException(HttpStatus.PAYMENT_REQUIRED, "Pay first");
        case "unmodified" -> new ResponseStatusException(HttpStatus.NOT_MODIFIED);
        case "problem" -> {
          ErrorResponseException problem = new ErrorResponseException(HttpStatus.TOO_MANY_REQUESTS);
          problem.getHeaders().add("Retry-After", "3");
          problem.getBody().setProperty("quota", 10);
          yield problem;
        }
        case "handled" -> new UnsupportedOperationException();
        case "ruled" -> new ArithmeticException("taxNumber=4711");
        default -> new IllegalStateException("private");
      };
    }

    @ExceptionHandler
    ResponseEntity<String> own(UnsupportedOperationException thrown) {
      return ResponseEntity.status(418).body("The application's own");
    }
  }
}
