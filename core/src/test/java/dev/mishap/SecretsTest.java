package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Orders;
import dev.mishap.exception.ApplicationException;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.internal.mask.Masker;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.slf4j.event.Level;

class SecretsTest {
  private static final Masker MASKER =
      new Masker(List.of("iban"), List.of(Pattern.compile("sk_live_\\w+|PIN (\\d+)")));
  private static final String MARK = "zq9" + "Plant";

  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "password=#",
        "PASS_WORD = #; next",
        "jdbc:mysql://shop:#@db/shop?ssl=true",
        "user:#@host",
        "?a=1&access_token=#&b=2",
        "{\"user\":{\"apiKey\":\"#\"}}",
        "{\\\"secret\\\":\\\"#\\\"}",
        "Authorization: #",
        "sent Bearer # twice",
        "<password>#</password>",
        "X-Api-Key: #",
        "Login[name=a, password=#]",
        ";jsessionid=#",
        "redirect=%2Fa%3Ftoken%3D#",
        "IBAN=#",
        "<wsse:Password Type=\"Text\">#</wsse:Password>",
        "IDENTIFIED BY '#'",
        "WITH PASSWORD '#'",
        "psql --password # -h db",
        "https://maps/?key=#&q=1",
        "on field 'password': rejected value [#]; codes [Size]",
        "https://session:#@db",
        "password: # for bob"
      })
  void secretBecomesAMaskOfFixedLength(String shape) {
    for (String secret : List.of("s3cr3tVal", "L0ng3r".repeat(9))) {
      assertThat(MASKER.mask(shape.replace("#", secret)))
          .isEqualTo(shape.replace("#", Masker.MASK));
    }
  }

  @Test
  void structureUnderASecretKeyIsMaskedWhole() {
    assertThat(
            MASKER.mask(
                "Config[credentials=Login[user=bob, value=x], port=1] Key (api_key)=(x) exists"))
        .isEqualTo("Config[credentials=********, port=1] Key (api_key)=******** exists");
  }

  @Test
  void harmlessCookieErasesNothing() {
    Mishap.create()
        .handle(
            HttpException.notFound("No orders here"), Http.JSON.with("Cookie", "section=orders"));
    assertThat(log.text()).contains("GET /orders/7", "No orders here");
  }

  @Test
  void tokensAndOwnPatternsNeedNoKey() {
    assertThat(
            MASKER.mask("eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.c2ln and sk_live_abc and PIN 1234"))
        .isEqualTo("******** and ******** and PIN ********");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Unexpected token: }",
        "Unexpected token: END_OBJECT",
        "Invalid password for user",
        "Session: expired",
        "mail bob@example.com at 10:30",
        "passenger=2",
        "http://host:8080/a@b",
        "Basic validation failed",
        "java.lang.Object@1b6d3586",
        "SessionException: closed",
        "Invalid password: too short. Not enough tokens: 5 needed",
        "http://auth-session:8080/users/7",
        "Failed to refresh token: java.net.ConnectException: refused",
        "bean with name 'sessionFactory': Invocation failed",
        "Cannot read secret: permission denied",
        "session.timeout.ms=45000 max_tokens=100 secretary=Kim",
        "Option --password is required"
      })
  void ordinaryTextIsLeftAlone(String text) {
    assertThat(MASKER.mask(text)).isEqualTo(text);
  }

  @Property(seed = "7", tries = 500)
  void noSurroundingsHideAPassword(@ForAll("noise") String before, @ForAll("noise") String after) {
    assertThat(MASKER.mask(before + " \" \" \n&password=" + MARK + "&" + after))
        .doesNotContain(MARK);
  }

  @Provide
  Arbitrary<String> noise() {
    return Arbitraries.of(
            "a",
            " ",
            ":",
            "=",
            "@",
            "://",
            "eyJ",
            ".",
            "<",
            ">",
            "token",
            "Bearer ",
            "%3D",
            "{",
            "}",
            "-",
            "--secret",
            "(",
            "A")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  @Test
  void secretsPlantedInEveryInputReachNoOutput(@TempDir Path crashes) throws Exception {
    String basic = Base64.getEncoder().encodeToString(("u:" + MARK + "Basic").getBytes(UTF_8));
    StringWriter outputs = new StringWriter();
    List<Channel> channels =
        new ArrayList<>(
            List.of(
                Channel.of(Channel.Kind.CLI, "tool"),
                Channel.of(Channel.Kind.CLI, "tool", Format.JSON),
                Channel.of(Channel.Kind.THREAD, "job password=" + MARK),
                Channel.of(Channel.Kind.QUEUE, "orders")));
    for (Http request : Http.ALL) {
      channels.add(
          request
              .with("Authorization", "Basic " + basic)
              .with("Cookie", "id=" + MARK + "Cookie")
              .with("Referer", "https://a/?token=" + MARK)
              .query("api_key=" + MARK + "Query")
              .at("/a;jsessionid=" + MARK));
    }
    for (boolean debug : new boolean[] {false, true}) {
      Mishap mishap =
          Mishap.builder()
              .debug(debug)
              .set("mishap.crash.folder", crashes.toString())
              .set("mishap.retry.attempts", "1")
              .set("mishap.storm.traces", "99")
              .on(BusinessException.class, rule -> rule.level(Level.ERROR).trace(true))
              .filterFrames(frame -> frame.application() ? frame.withComment("pwd=" + MARK) : frame)
              .reportTo(
                  incident ->
                      outputs.append(
                          List.of(
                                  incident.origin(),
                                  incident.context(),
                                  incident.details(),
                                  incident.mdc(),
                                  incident.trail(),
                                  incident.failure().trace(),
                                  incident.loggable())
                              .toString()))
              .push(
                  Stage.RENDER,
                  incident -> {
                    incident.addTable("Own", () -> Map.of("nested", Map.of("clientSecret", MARK)));
                    return Flow.CONTINUE;
                  })
              .build();
      for (Channel channel : channels) {
        String echoed =
            channel instanceof Http
                ? " saw " + MARK + "Basic, " + MARK + "Cookie, " + MARK + "Query, " + basic
                : "";
        String message =
            "jdbc:postgresql://shop:" + MARK + "@db/shop or " + MARK + "Context" + echoed;
        for (ApplicationException thrown :
            List.of(
                new BusinessException("A.B", message, Orders.failure("Bearer " + MARK)),
                new TechnicalException("A.B", message, Orders.failure("Bearer " + MARK)))) {
          thrown
              .withContext("Password", MARK + "Context")
              .withContext("deep", List.of(Map.of("session_id", MARK)))
              .withHint("try secret=" + MARK)
              .addSuppressed(new IOException("passwd: " + MARK));
          try (MDC.MDCCloseable entry = MDC.putCloseable("authToken", MARK)) {
            Outcome outcome = mishap.handle(thrown, channel);
            outputs.append(outcome.body()).append(outcome.headers().toString());
          }
        }
      }
      mishap.debugPage(Http.HTML.at("/_mishap")).ifPresent(page -> outputs.append(page.body()));
      mishap.flush();
    }
    try (Stream<Path> files = Files.list(crashes)) {
      for (Path file : files.toList()) {
        outputs.append(Files.readString(file));
      }
    }
    String all = outputs + log.text();
    assertThat(all)
        .contains("mishap_trace", "exit code: 75", "clientSecret", "authToken", "shop:********@db");
    assertThat(
            Pattern.compile(".{0,60}(" + MARK + "|" + basic + ").{0,20}")
                .matcher(all)
                .results()
                .map(MatchResult::group)
                .distinct())
        .isEmpty();
  }

  @Test
  void environmentIsMaskedWhenItIsShown() throws Exception {
    assertThat(
            new ChildJvm(Page.class)
                .env("MISHAP_DEBUG", "1")
                .env("MISHAP_SHOW_ENVIRONMENT", "1")
                .env("DB_PASSWORD", MARK)
                .env("DATABASE_URL", "postgres://u:" + MARK + "@db")
                .run()
                .out())
        .contains("DB_PASSWORD", "postgres://u:********@db")
        .doesNotContain(MARK);
  }

  static class Page {
    public static void main(String[] args) {
      System.out.print(Mishap.create().handle(new IOException(), Http.HTML).body());
    }
  }
}
