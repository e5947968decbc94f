package com.traced;

import io.grpc.BindableService;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.stub.StreamObserver;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.StatusCode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Calls itself, fails once in each way with a secret in the message, and ends with its input. */
@SpringBootApplication
@EnableScheduling
public class Traced {
  static final String SECRET = "zq9" + "Plant";

  private static String message(String way) {
    return "way-" + way + " token=" + SECRET;
  }

  @RestController
  static class Api {
    @Autowired ObjectProvider<OpenTelemetry> telemetry;

    @GetMapping("/thrown")
    String thrown() {
      telemetry.ifAvailable(
          found ->
              found
                  .getTracer("test")
                  .spanBuilder("inner")
                  .startSpan()
                  .setStatus(StatusCode.ERROR)
                  .recordException(new ArithmeticException(message("inner")))
                  .end());
      throw new IllegalStateException(message("thrown"));
    }

    @GetMapping("/later")
    CompletableFuture<String> later() {
      return CompletableFuture.failedFuture(new IllegalStateException(message("later")));
    }

    @GetMapping("/handled")
    String handled() {
      throw new UnsupportedOperationException(message("handled"));
    }

    @ExceptionHandler
    ResponseEntity<String> answer(UnsupportedOperationException thrown) {
      return ResponseEntity.status(502).body("Our own");
    }
  }

  @Component
  public static class Chores {
    @Scheduled(fixedDelay = 600_000)
    public void tick() {
      throw new IllegalStateException(message("scheduled"));
    }
  }

  @Bean
  BindableService service() {
    return new HealthGrpc.HealthImplBase() {
      @Override
      public void check(HealthCheckRequest request, StreamObserver<HealthCheckResponse> out) {
        throw new IllegalStateException(message("grpc"));
      }
    };
  }

  public static void main(String[] args) throws Exception {
    try (ConfigurableApplicationContext context = SpringApplication.run(Traced.class, args)) {
      String site = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
      for (String path : List.of("/thrown", "/later", "/handled")) {
        HttpResponse<Void> answer =
            HttpClient.newHttpClient()
                .send(
                    HttpRequest.newBuilder(URI.create(site + path)).build(),
                    HttpResponse.BodyHandlers.discarding());
        System.out.println(path + " " + answer.headers().allValues("Trace-Id"));
      }
      ManagedChannel channel =
          ManagedChannelBuilder.forAddress(
                  "127.0.0.1", context.getBean(GrpcServerLifecycle.class).getPort())
              .usePlaintext()
              .build();
      try {
        var unused =
            HealthGrpc.newBlockingStub(channel).check(HealthCheckRequest.getDefaultInstance());
      } catch (StatusRuntimeException expected) {
        System.out.println("grpc " + expected.getMessage());
      }
      channel.shutdown();
      System.in.readAllBytes();
    }
    System.exit(0);
  }
}
