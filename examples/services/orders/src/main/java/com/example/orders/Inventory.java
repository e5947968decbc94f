package com.example.orders;

import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;

/** Calls the other service, with the caller's own token. */
@Component
class Inventory {
  private final RestClient client;

  Inventory(RestClient.Builder builder, @Value("${inventory.url}") String url) {
    this.client = builder.baseUrl(url).build();
  }

  void reserve(NewOrder order, String token) {
    try {
      client
          .post()
          .uri("/stock/{item}/reservations", order.item())
          .headers(headers -> headers.setBearerAuth(token))
          .body(Map.of("quantity", order.quantity()))
          .retrieve()
          .toBodilessEntity();
    } catch (HttpClientErrorException.Conflict | HttpClientErrorException.NotFound e) {
      throw new ItemUnavailable(order.item(), e);
    }
  }
}
