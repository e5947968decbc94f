package dev.mishap.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** What a client is told of a document that Jackson cannot read. */
@ParameterizedClass(name = "Jackson {0}")
@ValueSource(ints = {2, 3})
class UnreadableJsonTest {
  private static final ObjectMapper JACKSON_2 =
      new ObjectMapper()
          .enable(
              DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final JsonMapper JACKSON_3 =
      JsonMapper.builder()
          .enable(tools.jackson.databind.DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();
  private static final Mishap MISHAP =
      Mishap.builder()
          .on(
              Exception.class,
              rule ->
                  rule.log(false)
                      .compute(
                          (thrown, own) -> {
                            FieldErrors errors = new FieldErrors();
                            errors.addUnreadable(thrown);
                            errors.applyTo(own);
                          }))
          .build();

  static final class Order {
    public List<Line> lines;
    public Map<String, Line> byShop;
    public Map<Integer, String> notes;
    public List<Integer> sizes;
    public Set<UUID> ids;
    public short floor;
    public long total;
    public boolean gift;
    public BigDecimal price;
    public Colour colour;
    public Speed speed;
    public Loose loose;
    public Mail mail;
    public Means means;
    public Runnable task;

    @JsonSetter(nulls = Nulls.FAIL)
    public String name;

    @JsonUnwrapped(prefix = "to_")
    public Address address;

    public void setPin(String pin) {
      name = Integer.toString(Integer.parseInt(pin, 2));
    }
  }

  static final class Address {
    public int zip;
  }

  record Line(@JsonProperty(value = "unit_count", required = true) @JsonAlias("qty") int count) {}

  record Mail(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Mail {
      if (!text.contains("@")) {
        throw new IllegalArgumentException("Secret says " + text);
      }
    }
  }

  enum Colour {
    @JsonAlias("crimson")
    RED,
    @JsonProperty("sky-blue")
    BLUE
  }

  enum Speed {
    SLOW,
    FAST;

    @JsonCreator
    static Speed of(String text) {
      return valueOf(text.toUpperCase(Locale.ROOT));
    }

    @JsonValue
    String text() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  enum Loose {
    A;

    @JsonCreator
    static Loose of(String text) {
      if (text.equals("first")) {
        return A;
      }
      throw new IllegalArgumentException("Secret says " + text);
    }
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(value = Card.class, name = "card"))
  interface Means {}

  record Card(@JsonProperty("valid_to") Integer year) implements Means {}

  private final int version;

  UnreadableJsonTest(int version) {
    this.version = version;
  }

  private Throwable failure(String json, Class<?> type) {
    return catchThrowable(
        version == 2
            ? () -> JACKSON_2.readValue(json, type)
            : () -> JACKSON_3.readValue(json, type));
  }

  private static List<String> errors(Throwable thrown) {
    return MISHAP.handle(thrown, Channel.of(Channel.Kind.HTTP, "POST /")).fieldErrors().stream()
        .map(error -> (error.field() + " " + error.message()).strip())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"lines":[{"unit_count":"x"}]}       | lines[0].unit_count must be a whole number
          {"lines":[{"qty":"x"}]}              | lines[0].qty must be a whole number
          {"lines":[{"qty":1},{}]}             | lines[1].unit_count is required
          {"lines":[{"qty":null}]}             | lines[0].qty must not be null
          {"lines":[{"qty":1,"tint":1}]}       | lines[0].tint is not a known field
          {"lines":["x"]}                      | lines[0] must be an object
          {"lines":{}}                         | lines must be an array
          {"byShop":{"a.b":{"qty":[]}}}        | byShop[a.b].qty must be a whole number
          {"byShop":[]}                        | byShop must be an object
          {"notes":{"x":""}}                   | notes has a key that must be a whole number
          {"notes":{"1":{}}}                   | notes[1] must be a string
          {"sizes":[1,"x"]}                    | sizes[1] must be a whole number
          {"sizes":[1,true]}                   | sizes[1] must be a whole number
          {"sizes":"x"}                        | sizes must be an array
          {"ids":["x"]}                        | ids[0] must be a UUID
          {"floor":70000}                      | floor must be a whole number from -32768 to 32767
          {"floor":"70000"}                    | floor must be a whole number from -32768 to 32767
          {"total":99999999999999999999}       | total must be a whole number from -9223372036854775808 to 9223372036854775807
          {"gift":"x"}                         | gift must be true or false
          {"price":"x"}                        | price must be a number
          {"colour":"x"}                       | colour must be one of: RED, sky-blue
          {"colour":{}}                        | colour must be one of: RED, sky-blue
          {"colour":7}                         | colour must be one of: RED, sky-blue
          {"speed":"x"}                        | speed must be one of: slow, fast
          {"loose":"x"}                        | loose must be one of the allowed values
          {"mail":"x"}                         | mail is not valid
          {"mail":{}}                          | mail is not valid
          {"pin":"x"}                          | pin is not valid
          {"name":null}                        | name must not be null
          {"to_zip":"x"}                       | to_zip must be a whole number
          {"means":{}}                         | means.kind is required
          {"means":{"kind":"x"}}               | means.kind must be one of: card
          {"means":{"valid_to":[],"kind":"card"}} | means.valid_to must be a whole number
          []                                   | must be an object
          ''                                   | is required
          {} {}                                | is malformed at line 1, column 4
          """)
  void errorNamesTheFieldAndWhatWasExpected(String json, String expected) {
    assertThat(errors(failure(json, Order.class))).containsExactly(expected);
  }

  @Test
  void brokenJsonHasItsLineAndColumn() {
    assertThat(errors(failure("{\"lines\": [\n  {\"qty\": 1]\n}", Order.class)))
        .containsExactly("is malformed at line 2, column 12");
    assertThat(errors(failure("[".repeat(2000), Object.class)))
        .containsExactly("is too long or too deeply nested");
  }

  @Test
  void classThatNoDocumentFitsIsNotTheClientsFault() {
    assertThat(errors(failure("{\"task\":{}}", Order.class))).isEmpty();
  }

  @Test
  void enumNamesFollowTheMappersSettings() {
    String json = "{\"colour\":\"x\"}";
    ObjectMapper jackson2 = new ObjectMapper().addMixIn(Colour.class, Renamed.class);
    JsonMapper jackson3 = JsonMapper.builder().addMixIn(Colour.class, Renamed.class).build();
    Throwable thrown =
        catchThrowable(
            version == 2
                ? () -> jackson2.readValue(json, Order.class)
                : () -> jackson3.readValue(json, Order.class));
    assertThat(errors(thrown)).singleElement().asString().contains("rot").doesNotContain("RED");
  }

  enum Renamed {
    @JsonProperty("rot")
    RED
  }

  @Test
  void noErrorRepeatsAValueOrNamesAClass() {
    Random random = new Random(27);
    List<String> names =
        List.of(
            "lines byShop notes sizes ids floor gift price colour speed loose mail means pin to_zip"
                .split(" "));
    int refused = 0;
    for (int i = 0; i < 400; i++) {
      String json = "{\"" + names.get(i % names.size()) + "\":" + value(random, 2) + "}";
      Throwable thrown =
          failure(
              i % 7 == 0 ? json.substring(0, random.nextInt(json.length())) : json, Order.class);
      if (thrown != null) {
        refused++;
        assertThat(errors(thrown))
            .as(json)
            .singleElement()
            .asString()
            .doesNotContain("zq", "4242", "Secret", "java", "Test", "Order", "`");
      }
    }
    assertThat(refused).isGreaterThan(300);
  }

  private static String value(Random random, int depth) {
    return switch (random.nextInt(depth == 0 ? 5 : 7)) {
      case 0 -> "\"zq" + random.nextInt() + "\"";
      case 1 -> "4242".repeat(1 + random.nextInt(6));
      case 2 -> "\"not one of the values accepted for Enum class: [zq]\"";
      case 3 -> "4242.5";
      case 4 -> "zq";
      case 5 -> "[" + value(random, depth - 1) + "]";
      default ->
          "{\"" + (random.nextBoolean() ? "qty" : "kind") + "\":" + value(random, depth - 1) + "}";
    };
  }
}
