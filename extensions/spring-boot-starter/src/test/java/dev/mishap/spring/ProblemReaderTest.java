package dev.mishap.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.mishap.client.ProblemErrorHandler;
import dev.mishap.client.ProblemReader;
import dev.mishap.client.RestClientProblems;
import dev.mishap.client.WebClientProblems;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** This module's tests also run on Boot 3, whose Spring mishap-client is not compiled against. */
class ProblemReaderTest {
  @Test
  @SuppressWarnings("removal") // Applications still have RestTemplate.
  void eachOfSpringsClientsReadsAProblem() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(409, 0);
            exchange.getResponseBody().write("{\"code\":\"STOCK.LOW\"}".getBytes(UTF_8));
          }
        });
    server.start();
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    ProblemReader reader = ProblemReader.create();
    RestClient rest = RestClient.builder().apply(new RestClientProblems(reader)).build();
    WebClient web = WebClient.builder().apply(new WebClientProblems(reader)).build();
    RestTemplate template = new RestTemplate();
    template.setErrorHandler(new ProblemErrorHandler(reader));
    try {
      assertThatThrownBy(() -> rest.get().uri(url).retrieve().toBodilessEntity())
          .hasMessageContaining("answered 409 STOCK.LOW");
      assertThatThrownBy(() -> template.getForObject(url, String.class))
          .hasMessageContaining("answered 409 STOCK.LOW");
      assertThatThrownBy(
              () -> web.get().uri(url).retrieve().toBodilessEntity().block(Duration.ofMinutes(1)))
          .hasMessageContaining("answered 409 STOCK.LOW");
    } finally {
      server.stop(0);
    }
  }
}
