package com.acme.contract;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.io.StringReader;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;

/** What every port does for {@code POST /orders}: it reads an order in its own usual way. */
public final class Orders {
  static final ObjectMapper JSON = new ObjectMapper().registerModule(new JavaTimeModule());

  /** The body. */
  public record Order(
      List<Item> items, @JsonProperty("due_on") LocalDate due, UUID id, Means means, String then) {}

  /** One of its lines. */
  public record Item(@JsonProperty(required = true) Integer count, Size size) {
    /** Refuses with a message that is not for the client. */
    public Item {
      if (count != null && count == 13) {
        throw new IllegalArgumentException(Shop.INTERNAL);
      }
    }
  }

  /** Has other names in JSON. */
  public enum Size {
    @JsonProperty("small")
    S,
    @JsonProperty("large")
    L
  }

  /** How it is paid. */
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
  @JsonSubTypes(@JsonSubTypes.Type(value = Card.class, name = "card"))
  public interface Means {}

  /** The only way. */
  public record Card(@JsonProperty("valid_to") Integer year) implements Means {}

  private Orders() {}

  /** Reads something else than the request if the order says so, and fails on that. */
  static void place(Order order) throws IOException {
    String stored = "{\"items\":[{\"count\":\"two\"}]}";
    switch (String.valueOf(order.then())) {
      case "text" -> JSON.readValue(stored, Order.class);
      case "reader" -> JSON.readValue(new StringReader(stored), Order.class);
      case "jackson3" -> new tools.jackson.databind.ObjectMapper().readValue(stored, Order.class);
      case "write" -> JSON.writeValueAsString(new Object());
      default -> {}
    }
  }
}
