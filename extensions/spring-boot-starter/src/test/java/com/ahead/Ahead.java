package com.ahead;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Stage;
import dev.mishap.spring.HandlerStage;
import dev.mishap.spring.MishapCustomizer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.ExitCodeExceptionMapper;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Fails in each way that its class path allows, prints what came of it, and fails as a job. */
@SpringBootApplication
@EnableAsync
@EnableScheduling
public class Ahead {
  private final CountDownLatch tasks = new CountDownLatch(3);

  @Component
  public static class Chores {
    @Scheduled(fixedDelay = 600_000)
    public void tick() {
      throw new IllegalStateException("scheduled");
    }

    @Async
    public void forget() {
      throw new IllegalStateException("void on " + Thread.currentThread().getName());
    }

    @Async
    public CompletableFuture<String> promise() {
      throw new IllegalStateException("future");
    }
  }

  public static void main(String[] args) {
    SpringApplication.run(Ahead.class, args);
  }

  @Bean
  MishapCustomizer rules() {
    return builder -> builder.on(IOException.class, rule -> rule.exitCode(66));
  }

  /** Loses to the rule, as long as Boot asks Mishap first. */
  @Bean
  ExitCodeExceptionMapper mapper() {
    return thrown -> 17;
  }

  @Bean
  Handler counter() {
    return incident -> {
      if (incident.kind() == Channel.Kind.TASK) {
        System.out.println("Task: " + incident.failure().message());
        tasks.countDown();
      }
      return Flow.CONTINUE;
    };
  }

  @Bean
  @HandlerStage(Stage.CLASSIFY)
  Handler titles() {
    return incident -> {
      incident.decide(rule -> rule.title("Staged"));
      return Flow.CONTINUE;
    };
  }

  @Bean
  CommandLineRunner runner(Chores chores, Environment environment) {
    return args -> {
      chores.forget();
      var unused = chores.promise();
      tasks.await();
      String port = environment.getProperty("local.server.port");
      for (String path : port == null ? List.<String>of() : List.of("/ruled", "/own", "/nowhere")) {
        HttpResponse<String> answer =
            HttpClient.newHttpClient()
                .send(
                    HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build(),
                    HttpResponse.BodyHandlers.ofString());
        System.out.printf(
            "%s %d %s %s%n",
            path,
            answer.statusCode(),
            answer.headers().firstValue("Incident-Id").isPresent(),
            answer.body());
      }
      throw new IOException("The runner has ended");
    };
  }
}
