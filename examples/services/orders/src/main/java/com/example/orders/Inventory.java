package com.example.orders;

import dev.mishap.client.ProblemReader;
import dev.mishap.client.RestClientProblems;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** Calls the other service, with the caller's own token. */
@Component
class Inventory {
  private final RestClient client;

  Inventory(RestClient.Builder builder, @Value("${inventory.url}") String url) {
    ProblemReader problems =
        ProblemReader.create()
            .onCode("STOCK.TOO_LOW", ItemUnavailable::new)
            .onCode("STOCK.NO_SUCH_ITEM", ItemUnavailable::new);
    this.client = builder.baseUrl(url).apply(new RestClientProblems(problems)).build();
  }

  void reserve(NewOrder order, String token) {
    client
        .post()
        .uri("/stock/{item}/reservations", order.item())
        .headers(headers -> headers.setBearerAuth(token))
        .body(Map.of("quantity", order.quantity()))
        .retrieve()
        .toBodilessEntity();
  }
}
