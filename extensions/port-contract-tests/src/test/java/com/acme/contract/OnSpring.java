package com.acme.contract;

import dev.mishap.spring.MishapCustomizer;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The shop as a Spring Boot application, on each of Spring's two web stacks. */
final class OnSpring {
  private OnSpring() {}

  static int start(Class<?> controller, String stack, Map<String, String> settings) {
    // Boot would otherwise remove the appenders that the tests read.
    System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
    return new SpringApplicationBuilder(Application.class, controller)
        .registerShutdownHook(false)
        .properties(Map.<String, Object>copyOf(settings))
        .run(
            "--spring.main.web-application-type=" + stack,
            "--server.address=127.0.0.1",
            "--server.port=0")
        .getEnvironment()
        .getRequiredProperty("local.server.port", Integer.class);
  }

  @EnableAutoConfiguration
  static class Application {
    @Bean
    MishapCustomizer rules() {
      return Shop::withRules;
    }
  }

  @RestController
  static class Mvc {
    @GetMapping("/shop/{name}")
    void reply(@PathVariable("name") String name, HttpServletResponse response) throws IOException {
      OnServlet.reply(name, response);
    }

    @PostMapping("/orders")
    void place(@RequestBody Orders.Order order) throws IOException {
      Orders.place(order);
    }

    @PostMapping("/upload")
    void upload(InputStream body) throws IOException {
      Shop.UPLOADS.release();
      body.readAllBytes();
    }
  }

  @RestController
  static class WebFlux {
    /** Boot would choose Tomcat, which is on the class path too. */
    @Bean
    static NettyReactiveWebServerFactory netty() {
      return new NettyReactiveWebServerFactory();
    }

    @GetMapping("/shop/{name}")
    Mono<Void> reply(@PathVariable("name") String name, ServerHttpResponse response) {
      Shop.Reply reply = Shop.reply(name);
      response.setRawStatusCode(reply.status());
      reply.headers().forEach(response.getHeaders()::set);
      Flux<DataBuffer> chunks =
          Flux.range(0, reply.chunks()).map(i -> response.bufferFactory().wrap(Shop.CHUNK));
      return response.writeWith(
          reply.failure() == null ? chunks : chunks.concatWith(Mono.error(reply.failure())));
    }

    @PostMapping("/orders")
    void place(@RequestBody Orders.Order order) throws IOException {
      Orders.place(order);
    }

    @PostMapping("/upload")
    Mono<Void> upload(ServerHttpRequest request) {
      Shop.UPLOADS.release();
      return request.getBody().doOnNext(DataBufferUtils::release).then();
    }
  }
}
