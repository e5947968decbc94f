package dev.mishap.port;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.FieldError;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FieldErrorsTest {
  static final class Order {
    @JsonProperty("line_items")
    public Map<String, List<Line>> lines;

    @JsonUnwrapped(prefix = "gift_")
    public Line gift;

    public Optional<Line> extra;
  }

  static final class Line {
    @JsonProperty("unit_price")
    public int price;
  }

  @Test
  void pathsGetTheNamesThatEitherJacksonReads() {
    for (Object mapper : List.of(new ObjectMapper(), new tools.jackson.databind.ObjectMapper())) {
      assertThat(Stream.of("lines[a.b][0].price", "gift.price", "extra.price", "other.price", ""))
          .map(path -> FieldErrors.jsonPath(mapper, Order.class, path))
          .containsExactly(
              "line_items[a.b][0].unit_price",
              "gift_unit_price",
              "extra.unit_price",
              "other.price",
              "");
      assertThat(FieldErrors.jsonPath(mapper, Line[].class, "[2].price"))
          .isEqualTo("[2].unit_price");
    }
    assertThat(FieldErrors.jsonPath("another library", Line.class, "price")).isEqualTo("price");
  }

  record Card(@JsonProperty("holder_name") String holder) {}

  record Cash(@JsonProperty("paid_by") String holder) {}

  record Payment(Object means, List<Object> parts, Set<Object> others, Map<String, Object> byKey) {}

  @Test
  void subtypesAreKnownByTheValueThatWasRead() {
    Card card = new Card("");
    Cash cash = new Cash("");
    Payment paid = new Payment(card, List.of(card, cash), Set.of(cash), Map.of("a", card));
    for (Object mapper : List.of(new ObjectMapper(), new tools.jackson.databind.ObjectMapper())) {
      assertThat(Stream.of("means", "parts[0]", "parts[1]", "others[]", "byKey[a]", "parts[2]"))
          .map(path -> FieldErrors.jsonPath(mapper, Payment.class, paid, path + ".holder"))
          .containsExactly(
              "means.holder_name",
              "parts[0].holder_name",
              "parts[1].paid_by",
              "others[].paid_by",
              "byKey[a].holder_name",
              "parts[2].holder");
    }
  }

  @Test
  void valueIsQuotedOnlyIfItStandsAsAWholeAndIsNotShort() {
    assertThat(FieldErrors.quotes("xhunter or 'hunter' is weak", "hunter")).isTrue();
    assertThat(FieldErrors.quotes("hunters are not allowed", "hunter")).isFalse();
    assertThat(FieldErrors.quotes("from 0 to 9", 0)).isFalse();
  }

  @Test
  void errorsAreSortedAndListedOnce() {
    FieldErrors errors = new FieldErrors();
    errors.add("town", "must not be blank", "NotBlank");
    errors.add("pin", null, null);
    errors.add("town", "must not be blank", "NotBlank");
    Outcome outcome =
        Mishap.builder()
            .on(Exception.class, errors::applyTo)
            .build()
            .handle(new Exception(), Channel.of(Channel.Kind.HTTP, "POST /orders"));
    assertThat(outcome.status()).isEqualTo(400);
    assertThat(outcome.fieldErrors())
        .containsExactly(
            new FieldError("pin", "is not valid"), new FieldError("town", "must not be blank"));
  }
}
