package com.example.bench;

import java.util.NoSuchElementException;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** A Spring Boot application with default settings, on MVC or WebFlux as its jars decide. */
@EnableAutoConfiguration
@RestController
@SuppressWarnings("DoNotCallSuggester") // Failing is what the controllers are for.
final class BootApp {
  private final LongAdder failures = new LongAdder();

  /** Runs the application a second time in the same JVM, with the starter switched off. */
  static final class WithBaseline {
    private WithBaseline() {}

    public static void main(String[] args) {
      BootApp.main(args);
      Stream<String> baseline =
          Stream.of(
              "--mishap.enabled=false", "--server.port=" + System.getProperty("baseline.port"));
      BootApp.main(Stream.concat(Stream.of(args), baseline).toArray(String[]::new));
    }
  }

  public static void main(String[] args) {
    System.setProperty("server.address", "127.0.0.1");
    SpringApplication.run(BootApp.class, args);
  }

  @GetMapping("/ok")
  String ok() {
    return Bodies.OK;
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

  @GetMapping("/fail")
  String fail() {
    failures.increment();
    throw new IllegalStateException("Cannot load order 7");
  }

  @GetMapping("/failures")
  long failures() {
    return failures.sum();
  }
}
