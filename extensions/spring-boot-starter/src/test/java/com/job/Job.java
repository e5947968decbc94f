package com.job;

import dev.mishap.spring.MishapCustomizer;
import java.io.IOException;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.ExitCodeExceptionMapper;
import org.springframework.boot.ExitCodeGenerator;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** A job with no web stack, whose runner fails as its first argument says. */
@SpringBootApplication
public class Job {
  static class Coded extends RuntimeException implements ExitCodeGenerator {
    Coded() {
      super("boom");
    }

    @Override
    public int getExitCode() {
      return 42;
    }
  }

  public static void main(String[] args) {
    SpringApplication.run(Job.class, args);
  }

  @Bean
  MishapCustomizer rules() {
    return builder -> builder.on(IOException.class, rule -> rule.exitCode(66));
  }

  @Bean
  ExitCodeExceptionMapper mapper() {
    return thrown -> thrown instanceof IllegalArgumentException ? 17 : 0;
  }

  @Bean
  CommandLineRunner runner() {
    return args -> {
      switch (args[0]) {
        case "ruled" -> throw new IOException("boom");
        case "mapped" -> throw new IllegalArgumentException("boom");
        case "coded" -> throw new Coded();
        case "error" -> throw new AssertionError("boom");
        default -> System.out.println("The job is done");
      }
    };
  }
}
