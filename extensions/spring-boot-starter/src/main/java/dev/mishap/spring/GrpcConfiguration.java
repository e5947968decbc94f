package dev.mishap.spring;

import dev.mishap.Mishap;
import dev.mishap.grpc.MishapInterceptor;
import dev.mishap.spring.internal.web.SecurityExceptions;
import io.grpc.ServerInterceptor;
import io.grpc.StatusException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.security.SecurityGrpcExceptionHandler;

/** With {@code mishap-grpc}, answers the failures of the services on Spring's gRPC server. */
@AutoConfiguration(
    after = MishapAutoConfiguration.class,
    afterName = "org.springframework.boot.grpc.server.autoconfigure.GrpcServerAutoConfiguration")
@ConditionalOnBean(Mishap.class)
@ConditionalOnClass(
    name = {
      "dev.mishap.grpc.MishapInterceptor",
      "org.springframework.grpc.server.GlobalServerInterceptor"
    })
@ConditionalOnMissingBean(type = "dev.mishap.grpc.MishapInterceptor")
final class GrpcConfiguration {
  /**
   * Inside Boot's observation, so that the span is current and sees the real status. Spring's
   * catch-all has this order too, or a lower one. It is defined first, and so lies further out.
   */
  @Bean
  @Order(1)
  @GlobalServerInterceptor
  ServerInterceptor mishapGrpcServices(
      Mishap mishap, ObjectProvider<GrpcExceptionHandler> handlers) {
    List<GrpcExceptionHandler> all = handlers.orderedStream().toList();
    return new MishapInterceptor(mishap).withHandler(thrown -> ask(all, thrown));
  }

  /** For the failures of the interceptors further out, such as Security's in older versions. */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE + 1)
  @GlobalServerInterceptor
  ServerInterceptor mishapGrpcInterceptors(
      Mishap mishap, ObjectProvider<GrpcExceptionHandler> handlers) {
    return mishapGrpcServices(mishap, handlers);
  }

  private static @Nullable StatusException ask(
      List<GrpcExceptionHandler> handlers, Throwable thrown) {
    for (GrpcExceptionHandler handler : handlers) {
      // Security's handler would pass off a user store that is down as bad credentials.
      if (!(SecurityExceptions.isOutage(thrown)
          && handler instanceof SecurityGrpcExceptionHandler)) {
        StatusException answer = handler.handleException(thrown);
        if (answer != null) {
          return answer;
        }
      }
    }
    return null;
  }
}
