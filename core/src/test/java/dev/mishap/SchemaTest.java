package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Orders;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import com.thaiopensource.validate.ValidationDriver;
import com.thaiopensource.validate.rng.CompactSchemaReader;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.ValidationException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.xml.sax.InputSource;

/** Needs the schemas of RFC 9457's appendices, in the folder that {@code rfc9457.folder} names. */
@Tag("ci")
class SchemaTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final Path schemas = Path.of(System.getProperty("rfc9457.folder"));

  private static List<String> documents(Http request) {
    return Stream.of(true, false)
        .map(
            debug ->
                Mishap.builder()
                    .debug(debug)
                    .push(
                        Stage.RENDER,
                        incident -> {
                          incident.addMember("1 odd name", Map.of("list", List.of(1, "two")));
                          return Flow.CONTINUE;
                        })
                    .build())
        .flatMap(
            mishap ->
                Stream.of(
                        Orders.wrapped(),
                        new HttpException(499, Fixtures.HOSTILE),
                        new ValidationException(
                            "A.B.C", "Wrong", List.of(new FieldError("age", "must be positive"))))
                    .map(thrown -> mishap.handle(thrown, request).body()))
        .toList();
  }

  @Test
  void jsonIsValid() throws IOException {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(Files.readString(schemas.resolve("problem.schema.json")), InputFormat.JSON);
    assertThat(documents(Http.JSON))
        .allSatisfy(body -> assertThat(schema.validate(body, InputFormat.JSON)).isEmpty());
    assertThat(schema.validate("{\"status\":\"x\"}", InputFormat.JSON)).isNotEmpty();
  }

  @Test
  void xmlIsValid() throws Exception {
    ValidationDriver driver = new ValidationDriver(CompactSchemaReader.getInstance());
    assertThat(
            driver.loadSchema(
                ValidationDriver.fileInputSource(schemas.resolve("problem.rnc").toFile())))
        .isTrue();
    for (String body : documents(Http.XML)) {
      assertThat(driver.validate(new InputSource(new StringReader(body)))).as(body).isTrue();
    }
    assertThat(driver.validate(new InputSource(new StringReader("<problem/>")))).isFalse();
  }
}
