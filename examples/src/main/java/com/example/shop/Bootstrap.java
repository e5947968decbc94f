package com.example.shop;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.mishap.Mishap;

/** Says once what the shop's exceptions mean. Every port uses it. */
final class Bootstrap {
  private Bootstrap() {}

  static Mishap.Builder mishap() {
    return Mishap.builder()
        .set("mishap.application.name", "shop")
        .set("mishap.retry.backoff", "50ms")
        .on(
            OrderNotFound.class,
            rule -> rule.status(404).exitCode(66).code("ORDER.NOT_FOUND").exposeMessage())
        .on(
            JsonProcessingException.class,
            rule ->
                rule.status(400)
                    .exitCode(65)
                    .code("ORDER.IMPORT.MALFORMED")
                    .message("The order is not valid JSON"));
  }
}
