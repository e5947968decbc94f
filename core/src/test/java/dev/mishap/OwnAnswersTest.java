package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.ValidationException;
import dev.mishap.inspect.Hint;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.event.Level;

/** What a port with its own wire format, or a user's renderer, can read. */
class OwnAnswersTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  record Seat(int row, List<String> letters) {}

  private static Throwable invalid() {
    return new ValidationException(
            "CART.WRONG",
            "Cannot use password=" + "hunter" + 2,
            List.of(new FieldError("count", "is\n0")))
        .withHint("Count again");
  }

  private static Mishap.Builder adding() {
    return Mishap.builder()
        .onCode("CART.WRONG", rule -> rule.type("urn:shop:cart").header("Retry-After", "5"))
        .push(
            Stage.CLASSIFY,
            incident -> {
              incident.addMember("seat", new Seat(7, List.of("A")));
              incident.addHeader("X-Shop", "open");
              return Flow.CONTINUE;
            });
  }

  @ParameterizedTest
  @EnumSource(Channel.Kind.class)
  void outcomeHasThePublicPartsOnEveryPort(Channel.Kind kind) {
    Outcome outcome = adding().build().handle(invalid(), Channel.of(kind, "call", Format.NONE));
    assertThat(outcome.body()).isEmpty();
    assertThat(outcome.type()).isEqualTo("urn:shop:cart");
    assertThat(outcome.title()).isEqualTo("Bad Request");
    assertThat(outcome.publicMessage()).isEqualTo("Cannot use password=********");
    assertThat(outcome.fieldErrors()).containsExactly(new FieldError("count", "is\\n0"));
    assertThat(outcome.members())
        .isEqualTo(Map.of("seat", Map.of("row", 7, "letters", List.of("A"))));
    assertThatThrownBy(outcome.fieldErrors()::clear)
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void outcomeHasNothingInternalOutsideDebugMode() {
    Throwable thrown = new IOException("internal");
    Mishap.Builder builder =
        Mishap.builder().on(IOException.class, rule -> rule.hint("Plug it in"));
    Outcome outcome = builder.build().handle(thrown, Http.JSON);
    assertThat(outcome.title()).isEqualTo("Internal Server Error");
    assertThat(outcome.type()).isEqualTo("about:blank");
    assertThat(outcome.publicMessage()).isNull();
    assertThat(outcome.debugFailure()).isNull();
    assertThat(outcome.debugHints()).isEmpty();
    Outcome debug = builder.debug(true).build().handle(thrown, Http.JSON);
    assertThat(debug.publicMessage()).isNull();
    assertThat(debug.debugFailure().trace()).startsWith("java.io.IOException: internal\n\tat ");
    assertThat(debug.debugHints()).map(Hint::advice).containsExactly("Plug it in");
  }

  @Test
  void outcomeKeepsTheCallersLanguageWhileReportersGetTheOriginal(@TempDir Path folder)
      throws IOException {
    Fixtures.write(
        folder.resolve("mishap-messages_fr.properties"),
        "CART.WRONG.title=Panier\nCART.WRONG.detail=Non");
    List<String> seen = new CopyOnWriteArrayList<>();
    Mishap mishap =
        adding()
            .set("mishap.messages.folder", folder.toString())
            .on(ValidationException.class, rule -> rule.level(Level.ERROR))
            .format("text/csv", incident -> incident.language() + "," + incident.title())
            .reportTo(
                incident ->
                    seen.add(
                        incident.language()
                            + " "
                            + incident.title()
                            + " "
                            + incident.hints()
                            + incident.members().keySet()))
            .build();
    Outcome outcome =
        mishap.handle(invalid(), Http.accepting("text/csv").with("Accept-Language", "fr"));
    mishap.flush();
    assertThat(List.of(outcome.title(), outcome.publicMessage(), outcome.body()))
        .containsExactly("Panier", "Non", "fr,Panier");
    assertThat(seen).containsExactly("null Bad Request [Count again][seat]");
  }

  @Test
  void usersRendererCanWriteWhatTheBuiltInOneWrites() throws IOException {
    FormatWriter same =
        incident -> {
          Map<String, Object> problem = new LinkedHashMap<>(incident.members());
          problem.put("type", incident.type());
          problem.put("title", incident.title());
          problem.put("status", incident.status());
          problem.put("detail", incident.publicMessage());
          problem.put("instance", "urn:uuid:" + incident.id());
          problem.put("code", incident.code());
          problem.put("errors", incident.fieldErrors());
          return new ObjectMapper().writeValueAsString(problem);
        };
    Outcome own = adding().format("application/json", same).build().handle(invalid(), Http.JSON);
    Outcome builtIn = adding().build().handle(invalid(), Http.JSON);
    assertThat(own.contentType()).isEqualTo("application/json");
    assertThat(Http.json(own))
        .isEqualTo(new ObjectMapper().readTree(builtIn.body().replace(builtIn.id(), own.id())));
  }

  @Test
  void gettersFollowWhatIsDecidedAndAddedAfterTheyWereFirstRead() {
    List<String> seen = new ArrayList<>();
    Handler read =
        incident -> {
          seen.add(
              List.of(
                      incident.title(),
                      incident.type(),
                      incident.expected(),
                      incident.members().keySet(),
                      incident.headers(),
                      incident.hints())
                  .toString());
          return Flow.CONTINUE;
        };
    adding()
        .push(Stage.CLASSIFY, read)
        .push(Stage.RENDER, read)
        .build()
        .handle(invalid(), Http.JSON);
    assertThat(seen)
        .containsExactly(
            "[Internal Server Error, about:blank, false, [], {}, []]",
            "[Bad Request, urn:shop:cart, true, [seat], {Retry-After=5, X-Shop=open}, [Count again]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|404|text/html|/|false|false",
        "404|404|text/html|/|false|true",
        "404|404|application/json|/|false|true",
        "404|404|text/html|/api|false|false",
        "404|410|text/html|/|false|false",
        "403, 5XX|503|application/json|/|false|true",
        "html|500|text/html|/|false|true",
        "html|500|application/json|/|false|false",
        "404|404|text/html|/|true|true",
        "5xx|500|text/html|/|true|false",
        "html|404|text/html|/|true|false"
      })
  void settingLeavesAnswersToTheContainer(
      String listed, int status, String accept, String path, boolean debug, boolean left) {
    Mishap mishap =
        Mishap.builder()
            .debug(debug)
            .set("mishap.pages.container", listed)
            .set("mishap.http.formats", "/api=json")
            .build();
    Outcome outcome =
        mishap.handle(new HttpException(status, "No"), Http.accepting(accept).at(path));
    assertThat(outcome.containerPage()).isEqualTo(left);
    assertThat(outcome.headers().containsKey("Content-Security-Policy")).isEqualTo(debug && !left);
    assertThat(mishap.usesContainerPages()).isEqualTo(!listed.isEmpty());
  }

  @Test
  void fieldErrorsMayHaveCodes() {
    List<FieldError> errors =
        List.of(new FieldError("a", "is blank"), new FieldError("b", "is odd"));
    Mishap mishap =
        Mishap.builder()
            .on(
                IOException.class,
                rule -> rule.status(400).fieldErrors(errors, List.of("NotBlank", "")))
            .build();
    Outcome outcome = mishap.handle(new IOException(), Http.JSON);
    assertThat(outcome.fieldErrors()).isEqualTo(errors);
    assertThat(outcome.body())
        .contains(
            "[{\"field\":\"a\",\"message\":\"is blank\",\"code\":\"NotBlank\"},{\"field\":\"b\",\"message\":\"is odd\"}]");
    assertThatThrownBy(
            () ->
                Mishap.builder()
                    .on(IOException.class, rule -> rule.fieldErrors(errors, List.of("A")))
                    .build())
        .hasMessageContaining("2 field errors and 1 codes");
  }

  @Test
  void headersOfTheAbandonedBodyAreNotKept() {
    Outcome outcome = Mishap.create().handle(new IOException(), Http.JSON);
    assertThat(
            List.of("ETag", "Content-Length", "Set-Cookie", "Content-Security-Policy", "X-Trace"))
        .filteredOn(outcome::keepsHeader)
        .containsExactly("Set-Cookie", "Content-Security-Policy", "X-Trace");
  }

  @Test
  void callerThatCannotBeRedirectedGetsTheFailuresStatus() {
    Channel call =
        new Channel() {
          @Override
          public Kind kind() {
            return Kind.HTTP;
          }

          @Override
          public String name() {
            return "call";
          }

          @Override
          public boolean followsRedirects() {
            return false;
          }
        };
    Mishap mishap =
        Mishap.builder().on(IOException.class, rule -> rule.status(401).redirect("/login")).build();
    Outcome outcome = mishap.handle(new IOException(), call);
    assertThat(outcome.status()).isEqualTo(401);
    assertThat(outcome.headers()).doesNotContainKey("Location");
    assertThat(log.only().getFormattedMessage()).contains("-> 401");
    assertThat(mishap.handle(new IOException(), Http.HTML).status()).isEqualTo(303);
  }

  @Test
  void answerThatSomebodyChoseIsNotLeftToTheContainer() {
    Supplier<Mishap.Builder> all = () -> Mishap.builder().set("mishap.pages.container", "5xx");
    Handler own =
        incident -> {
          incident.respond("text/html", "Mine");
          return Flow.CONTINUE;
        };
    assertThat(
            List.of(
                all.get().on(IOException.class, rule -> rule.redirect("/login")),
                all.get().on(IOException.class, rule -> rule.forward("/view")),
                all.get().push(Stage.RENDER, own)))
        .noneMatch(builder -> builder.build().handle(new IOException(), Http.HTML).containerPage());
    assertThatThrownBy(() -> all.get().set("mishap.pages.container", "200").build())
        .hasMessageContaining("expected statuses from 400 to 599");
  }
}
