package com.rpc;

import dev.mishap.Mishap;
import dev.mishap.grpc.MishapInterceptor;
import io.grpc.BindableService;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.EOFException;
import java.util.NoSuchElementException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.ServerBuilderCustomizer;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.security.GrpcSecurity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.Customizer;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;

/** A guarded gRPC server. It borrows the health service's messages, and fails as they say. */
@SpringBootApplication
public class Rpc {
  @Bean
  BindableService service() {
    return new HealthGrpc.HealthImplBase() {
      @Override
      public void check(HealthCheckRequest request, StreamObserver<HealthCheckResponse> out) {
        switch (request.getService()) {
          case "bug" -> throw new IllegalStateException("private");
          case "ruled" -> throw new ArithmeticException("private");
          case "coded" -> out.onError(new EOFException("private"));
          case "handled" -> throw new NoSuchElementException("private");
          case "handedOver" -> out.onError(new NoSuchElementException("private"));
          case "denied" -> throw new AccessDeniedException("private");
          default -> {
            out.onNext(HealthCheckResponse.getDefaultInstance());
            out.onCompleted();
          }
        }
      }
    };
  }

  @Bean
  GrpcExceptionHandler ownHandler() {
    return thrown ->
        thrown instanceof NoSuchElementException
            ? Status.NOT_FOUND.withDescription("Our own").asException()
            : null;
  }

  @Bean
  @GlobalServerInterceptor
  ServerInterceptor security(GrpcSecurity grpc) throws Exception {
    return grpc.authorizeRequests(calls -> calls.allRequests().hasAuthority("ROLE_CLERK"))
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  UserDetailsService users() {
    return name -> {
      if (name.equals("outage")) {
        throw new IllegalStateException("The user store is down");
      }
      return User.withUsername(name).password("{noop}test").roles("CLERK").build();
    };
  }

  @Bean
  @Profile("codes")
  ServerBuilderCustomizer<NettyServerBuilder> codes(Mishap mishap) {
    return server ->
        server.intercept(
            new MishapInterceptor(mishap).withCode(EOFException.class, Status.Code.DATA_LOSS));
  }
}
