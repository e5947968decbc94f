package com.timer;

import dev.mishap.Flow;
import dev.mishap.Stage;
import dev.mishap.spring.MishapCustomizer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** An application whose handler says to quit, and whose task fails as {@code --way} says. */
@SpringBootApplication
@EnableAsync
@EnableScheduling
public class Timer {
  @Component
  public static class Chores {
    @Value("${way}")
    String way;

    @Scheduled(fixedDelay = 60_000)
    public void tick() {
      if (way.equals("scheduled")) {
        throw new IllegalStateException("boom");
      }
    }

    @Async
    public void forget() {
      throw new IllegalStateException("boom");
    }

    @Async
    public CompletableFuture<String> promise() {
      throw new IllegalStateException("boom");
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Chores chores = SpringApplication.run(Timer.class, args).getBean(Chores.class);
    if (args[0].endsWith("async")) {
      chores.forget();
    } else if (args[0].endsWith("future")) {
      var unused = chores.promise();
    }
    Thread.sleep(Duration.ofSeconds(15).toMillis());
    System.exit(0);
  }

  @Bean
  MishapCustomizer quitting() {
    return builder ->
        builder
            .on(IllegalStateException.class, rule -> rule.exitCode(66))
            .push(
                Stage.REPORT,
                incident -> {
                  System.out.println("Asked to quit");
                  return Flow.QUIT;
                });
  }

  @Bean
  DisposableBean resource() {
    return () -> System.out.println("The resource is closed");
  }
}
