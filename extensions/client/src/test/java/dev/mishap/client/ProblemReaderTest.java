package dev.mishap.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.ValidationException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is made of each kind of body. */
class ProblemReaderTest {
  private static final List<FieldError> FIELDS = List.of(new FieldError("count", "is: too high"));

  record Delivery(LocalDate on, BigDecimal price) {}

  record Restock(LocalDate expectedOn, int unitCount) {}

  static class Shelf {
    public List<Restock> nextRestocks;
    private int bayNumber;

    public void setBayNumber(int number) {
      bayNumber = number;
    }
  }

  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'bayNumber':3,'nextRestocks':[{'expectedOn':'2027-02-01','unitCount':40}]}",
        "{'bay_number':3,'next_restocks':[{'expected_on':'2027-02-01','unit_count':40}]}",
        "{'bay-number':3,'next-restocks':[{'expected-on':'2027-02-01','unit-count':40}]}"
      })
  void memberIsReadHoweverTheServiceSpellsItsNames(String member) {
    byte[] body = ("{'shelf':" + member + "}").replace('\'', '"').getBytes(UTF_8);
    Shelf shelf =
        ((RemoteProblemException) read(ProblemReader.create(), body)).member("shelf", Shelf.class);
    assertThat(shelf.bayNumber).isEqualTo(3);
    assertThat(shelf.nextRestocks).containsExactly(new Restock(LocalDate.of(2027, 2, 1), 40));
  }

  private static RuntimeException read(ProblemReader reader, byte[] body, String... headers) {
    Map<String, List<String>> map = new HashMap<>();
    for (int i = 0; i < headers.length; i += 2) {
      map.put(headers[i], List.of(headers[i + 1]));
    }
    return reader.read(
        "GET", "http://ada:pw@stock/7?a=b", 409, map, new ByteArrayInputStream(body));
  }

  private static RemoteProblemException read(byte[] body, String... headers) {
    return (RemoteProblemException) read(ProblemReader.create(), body, headers);
  }

  private static RemoteProblemException read(String body, String... headers) {
    return read(body.getBytes(UTF_8), headers);
  }

  private static Outcome answer(Throwable thrown, String accept) {
    return Mishap.create().handle(thrown, OtherService.channel(Map.of("Accept", accept)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"application/json", "application/xml", "text/plain"})
  void eachOfMishapsFormatsIsRead(String accept) {
    RemoteProblemException problem =
        read(answer(new ValidationException("STOCK.LOW", "Too few", FIELDS), accept).body());
    assertThat(problem.code()).isEqualTo("STOCK.LOW");
    assertThat(problem.type()).isEqualTo("about:blank");
    assertThat(problem.title()).isEqualTo("Bad Request");
    assertThat(problem.detail()).isEqualTo("Too few");
    assertThat(problem.fieldErrors()).isEqualTo(FIELDS);
    assertThat(problem.members()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"application/json", "application/xml"})
  void membersComeBackWithTheirTypes(String accept) {
    Delivery next = new Delivery(LocalDate.of(2027, 1, 4), new BigDecimal("19.90"));
    Throwable thrown =
        new BusinessException("STOCK.LOW", "Too few")
            .withMember("available", 100)
            .withMember("deliveries", List.of(next));
    RemoteProblemException problem = read(answer(thrown, accept).body());
    assertThat(problem.member("available", int.class)).isEqualTo(100);
    assertThat(problem.member("deliveries", Delivery[].class)).containsExactly(next);
    assertThat(problem.member("missing", Integer.class)).isNull();
  }

  @Test
  void valueOfAnotherTypeIsAbsentButAnImpossibleTypeIsABug() {
    RemoteProblemException problem = read("{\"a\":1.5,\"b\":\"x\",\"c\":1e999999999,\"d\":{}}");
    assertThat(problem.member("a", Integer.class)).isNull();
    assertThat(problem.member("b", LocalDate.class)).isNull();
    assertThat(problem.member("c", BigInteger.class)).isNull();
    assertThatIllegalArgumentException().isThrownBy(() -> problem.member("d", Runnable.class));
  }

  @Test
  void otherServersDocumentsAreReadAsFarAsTheyFit() {
    RemoteProblemException problem =
        read(
            """
            {"status": 200, "code": 4711, "title": {}, "path": "/7", "errors": [
              {"pointer": "#/age", "detail": "is negative", "code": "Min"}, "try later"]}
            """);
    assertThat(problem.status()).isEqualTo(409);
    assertThat(problem.code()).isEqualTo("4711");
    assertThat(problem.title()).isNull();
    assertThat(problem.members()).isEqualTo(Map.of("path", "/7"));
    assertThat(problem.fieldErrors())
        .containsExactly(new FieldError("#/age", "is negative"), new FieldError("", "try later"));
    assertThat(problem.fieldErrorCodes()).containsExactly("Min", "");
  }

  @Test
  void pageIsQuotedOnOneLine() {
    assertThat(read("<html>\r\n<h1>Bad \u001bGateway</h1>\n"))
        .hasMessage("GET http://stock/7 answered 409: <html> <h1>Bad Gateway</h1>");
  }

  @Test
  void charsetAndEncodingAreFollowedIfTheyAreTrue() throws IOException {
    String body = "{\"detail\":\"caf\u00e9\"}";
    byte[] deflated =
        new DeflaterInputStream(new ByteArrayInputStream(body.getBytes(UTF_8))).readAllBytes();
    assertThat(
            List.of(
                read(body.getBytes(ISO_8859_1), "content-type", "text/json;charset=\"latin1\""),
                read(body, "Content-Type", "text/json;charset=none"),
                read("\uFEFF" + body),
                read(deflated, "Content-Encoding", "deflate"),
                read(body, "Content-Encoding", "deflate"),
                read(body, "Content-Encoding", "gzip")))
        .map(RemoteProblemException::detail)
        .containsOnly("caf\u00e9");
  }

  @Test
  void deepNestingKeepsWhatCameBefore() {
    assertThat(read("{\"code\":\"A\",\"x\":" + "[".repeat(100_000)).code()).isEqualTo("A");
    String xml = "<problem xmlns=\"urn:ietf:rfc:7807\"><code>A</code>" + "<i>".repeat(50_000);
    assertThat(read(xml).code()).isEqualTo("A");
  }

  @Test
  void xmlEntitiesAreNotResolved(@TempDir Path folder) throws IOException {
    Path file = Fixtures.write(folder.resolve("private.txt"), "private words");
    String xml =
        "<!DOCTYPE problem [<!ENTITY x SYSTEM \"%s\">]><problem xmlns=\"urn:ietf:rfc:7807\"><detail>&x;</detail></problem>";
    assertThat(read(xml.formatted(file.toUri())).detail()).isNull();
  }

  @Test
  void retryAfterMayBeADate() {
    String inADay =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC).plusDays(1));
    assertThat(read("", "Retry-After", inADay).retryAfter())
        .isBetween(Duration.ofHours(23), Duration.ofHours(24));
    assertThat(read("", "Retry-After", "Sun, 06 Nov 1994 08:49:37 GMT").retryAfter()).isZero();
    assertThat(read("", "Retry-After", "-1").retryAfter()).isNull();
  }

  @Test
  void functionThatFailsLeavesTheProblem() {
    ProblemReader reader =
        ProblemReader.create()
            .onCode("A", problem -> new BusinessException("B", problem.detail().strip()));
    RuntimeException thrown = read(reader, "{\"code\":\"A\"}".getBytes(UTF_8));
    assertThat(thrown).isInstanceOf(RemoteProblemException.class);
    assertThat(thrown.getSuppressed()).singleElement().isInstanceOf(NullPointerException.class);
  }

  @Test
  void exceptionCanBeSerialized() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(read("{\"code\":\"A\",\"n\":[1.5]}", "Retry-After", "3"));
    }
    var copy =
        (RemoteProblemException)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(copy.code()).isEqualTo("A");
    assertThat(copy.retryAfter()).hasSeconds(3);
  }

  @Property(seed = "27", tries = 500)
  void anyDamageLeavesAUsefulException(
      @ForAll @IntRange(max = 2) int format,
      @ForAll @IntRange(max = 200) int at,
      @ForAll @IntRange(max = 40) int lost,
      @ForAll byte[] noise) {
    String whole =
        List.of(
                "{\"code\":\"A\",\"errors\":[{\"field\":\"f\",\"message\":null},null,7],\"n\":1.5}",
                "<problem xmlns=\"urn:ietf:rfc:7807\"><code>A</code><errors><i><field>f</field></i></errors></problem>",
                "400 Bad Request\nToo few\n  f: wrong\nCode: A\nReference: 7\n")
            .get(format);
    int from = at % whole.length();
    String damaged =
        whole.substring(0, from)
            + new String(noise, ISO_8859_1)
            + whole.substring(Math.min(whole.length(), from + lost));
    RemoteProblemException problem = read(damaged.getBytes(ISO_8859_1));
    assertThat(problem.getMessage())
        .startsWith("GET http://stock/7 answered 409")
        .hasSizeLessThan(1100)
        .doesNotContainPattern("\\p{Cntrl}");
    assertThat(problem.fieldErrorCodes()).hasSameSizeAs(problem.fieldErrors());
  }
}
