package com.guarded;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.WebFilter;

/** A WebFlux application that asks itself for a guarded path, and says how that went. */
@SpringBootApplication
public class Guarded {
  public static void main(String[] args) throws Exception {
    try (ConfigurableApplicationContext context = SpringApplication.run(Guarded.class, args)) {
      for (String path : List.of("/admin", "/nowhere")) {
        URI uri =
            URI.create(
                "http://127.0.0.1:"
                    + context.getEnvironment().getProperty("local.server.port")
                    + path);
        HttpResponse<String> answer =
            HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
        System.out.println(
            path
                + " "
                + answer.statusCode()
                + " "
                + answer.headers().firstValue("Incident-Id").isPresent());
      }
    }
  }

  @Bean
  WebFilter guard() {
    return (exchange, chain) -> {
      if (!exchange.getRequest().getPath().value().equals("/admin")) {
        return chain.filter(exchange);
      }
      exchange.getResponse().setStatusCode(HttpStatus.UNAUTHORIZED);
      return exchange.getResponse().setComplete();
    };
  }
}
