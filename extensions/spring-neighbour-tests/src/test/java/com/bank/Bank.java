package com.bank;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.spring.MishapCustomizer;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.util.NoSuchElementException;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.web.server.ResponseStatusException;

/** One application for both web stacks, with Spring Security, Micrometer and Sentry. */
@SpringBootApplication(proxyBeanMethods = false)
public class Bank {
  public static final SecretKey KEY = new SecretKeySpec("k".repeat(32).getBytes(UTF_8), "HS256");
  public static final String PASSWORD = "open" + "-sesame";
  public static final String SECRET = "hunter" + "2-" + "x9Qz";

  /** A failure of the user store for which there is a rule. */
  static final class DirectoryDown extends RuntimeException {}

  static UserDetails user(String name) {
    return switch (name) {
      case "ada" -> User.withUsername(name).password("{noop}" + PASSWORD).roles("USER").build();
      case "broken" -> throw new IllegalStateException("The user store is down");
      case "ruled" -> throw new DirectoryDown();
      case "missing" -> throw new NoSuchElementException();
      case "annotated" -> throw new ResponseStatusException(HttpStatus.NOT_FOUND, "No such user");
      default -> throw new UsernameNotFoundException(name);
    };
  }

  @Bean
  MishapCustomizer rules() {
    return builder ->
        builder
            .on(DirectoryDown.class, rule -> rule.status(503).code("DIRECTORY.DOWN"))
            .on(NoSuchElementException.class, rule -> rule.status(404))
            .on(
                org.springframework.security.access.AccessDeniedException.class,
                rule -> rule.status(418).code("DENIED"));
  }

  @Bean
  Spans spans() {
    return new Spans(InMemorySpanExporter.create());
  }

  @Bean
  SpanProcessor spanProcessor(Spans spans) {
    return SimpleSpanProcessor.create(spans.exporter());
  }

  /** Keeps the exporter from Boot, which would give it each span a second time. */
  public record Spans(InMemorySpanExporter exporter) {}
}
