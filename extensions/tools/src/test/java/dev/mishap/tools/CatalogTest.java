package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogTest {
  private static final String HEAD =
      "package shop; import dev.mishap.*; import dev.mishap.exception.*;\n";

  private Project project;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new Project(root);
  }

  private void throwing(String... creations) throws IOException {
    String uses = "use(new " + String.join(");\nuse(new ", creations) + ");";
    String type = "class A { static final String C = 'C'; void f(String s) {\n" + uses + "} }";
    write("shop/A.java", type.replace('\'', '"'));
  }

  private void write(String file, String code) throws IOException {
    project.write(file, HEAD + code);
  }

  private void writeShop() throws IOException {
    write(
        "shop/Shop.java",
        """
        import static shop.Codes.DOWN;
        interface Codes { String DB = "DB."; String DOWN = DB + "DOWN"; }
        enum Why {
          LATE(410), EARLY(425);
          private final int status;
          Why(int status) { this.status = status; }
          int status() { return status; }
        }
        class Timing extends ApplicationException {
          private final Why why;
          Timing(Why why) { super("TIME." + why.name(), null); this.why = why; }
          @Override public int status() { return why.status(); }
        }
        class Paid extends BusinessException {
          Paid() { this("PAID", "Already paid"); }
          private Paid(String code, String text) { super(code, text); }
          @Override public int exitCode() { return 3; }
        }
        class Own extends Exception implements HasErrorCode {
          public String errorCode() { return "OWN"; }
        }
        class Missing extends RuntimeException { Missing() { super("No order"); } }
        public class Shop {
          static AccessException deny(String code) { return new AccessException(code, "private"); }
          public static Throwable[] all(int id) {
            return new Throwable[] {
              new TechnicalException(DOWN, "private"), deny("DENIED"), new Timing(Why.LATE),
              new Timing(Why.EARLY), new Paid(), new Own(), new Missing(),
              new HttpException(429, "SLOW", "Wait " + id, null), new java.sql.SQLException()};
          }
          public static Mishap mishap() {
            Mishap.Builder builder = Mishap.builder();
            return builder.on(Missing.class, rule -> rule.status(400))
                .on(Missing.class, rule -> { rule.code("MISSING").exposeMessage(); rule.status(java.net.HttpURLConnection.HTTP_NOT_FOUND); })
                .on(java.sql.SQLException.class, rule -> rule.status(502).translate(e -> new TechnicalException("SQL", "x", e)))
                .onCode("PAID", Shop::conflict)
                .build();
          }
          static void conflict(Rule<Throwable> rule) { rule.status(409).title("Conflict"); }
        }
        """);
    project.write(
        "mishap.properties",
        """
        mishap.rule.java.time.format.DateTimeParseException.code=SHORT
        mishap.rule.java.time.format.DateTimeParseException.exit-code=74
        mishap.code.DB.DOWN.retry=no
        mishap.code.PAID.status=418
        """);
  }

  @Test
  void codesAreFoundWhereApplicationsPutThem() throws IOException {
    writeShop();
    assertThat(project.succeed("catalog"))
        .isEqualTo(
            """
        # Error codes

        | Code | Status | Exit | Retry | Exception |
        |---|---|---|---|---|
        | DB.DOWN | 503 | 75 | no | TechnicalException |
        | DENIED | 403 | 77 | no | AccessException |
        | MISSING | 404 | 1 | no | Missing |
        | OWN | 500 | 1 | yes | Own |
        | PAID | 409 | 3 | no | Paid |
        | SHORT | 500 | 74 | yes | DateTimeParseException |
        | SLOW | 429 | 1 | yes | HttpException |
        | SQL | 502 | 75 | yes | TechnicalException |
        | TIME.EARLY | 425 | 1 | no | Timing |
        | TIME.LATE | 410 | 1 | no | Timing |

        ## Messages

        | Code | Language | Title | Detail |
        |---|---|---|---|
        | MISSING | en |  | No order |
        | PAID | en | Conflict | Already paid |
        | SLOW | en |  | *at run time* |
        """);
  }

  @Test
  void ownMishapGivesTheSameCatalog() throws IOException {
    writeShop();
    project.assertCompiles();
    String classPath = "--class-path=" + project.classes() + File.pathSeparator + project.root();
    String exact = project.succeed("catalog", classPath, "--mishap=shop.Shop#mishap");
    assertThat(exact.replace("SQLException, ", "")).isEqualTo(project.succeed("catalog"));
    assertThat(project.refuse("catalog", classPath, "--mishap=shop.Shop#x")).contains("no such");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      A.java; if (x) b.onCode("P", r -> r.status(409)); ? | 65 | ?
      A.java; for (var c : x()) b.on(c, r -> r.exitCode(3)); 400 | ? | no
      A.java; b.onCode("P", r -> r.redirect("/login")); 303 | 65 | no
      A.java; b.onMatch(e -> x, r -> r.discard()); 400 | 65 | ?
      A.java; b.onMatch(e -> e instanceof Error, r -> r.status(409)); 400 | 65 | no
      A.java; b.push(Stage.CLASSIFY, handler); ? | ? | ?
      A.java; b.on(Paid.class, r -> r.attempts(1).status(503)); 503 | 65 | no
      A.java; } @ExceptionHandler void on(Paid e) {; ? | 65 | no
      A.java; } @ResponseStatus(GONE) @interface Tag {; ? | 65 | no
      application.properties; mishap.rule.shop.Paid.status=409; ? | 65 | ?
      application-prod.yml; mishap: {code.P: {exit-code: 3}}; 400 | ? | no
      mishap-prod.properties; mishap.code.P.retry=true; 400 | 65 | ?
      """)
  void valueIsTheRealOneOrLeftToRunTime(String file, String text, String row) throws IOException {
    write("P.java", "@A.Tag class Paid extends BusinessException { Paid() {super(\"P\", \"\");} }");
    String method = HEAD + "class A { void f(Mishap.Builder b, boolean x) { %s } }";
    project.write(file, file.endsWith("java") ? method.formatted(text + ";") : text);
    assertThat(project.succeed("catalog")).contains("| P | " + row.replace("?", "*at run time*"));
  }

  @Test
  void underSpringACauseMayGiveTheStatus() throws IOException {
    write(
        "shop/A.java",
        """
        @ResponseStatus(GONE) class Gone extends RuntimeException {}
        class Wrap extends RuntimeException implements HasErrorCode {
          Wrap(Throwable cause) { super(cause); }
          public String errorCode() { return "WRAP"; }
        }
        """);
    assertThat(project.succeed("catalog")).contains("| WRAP | *at run time* | 1 | *at run time* |");
  }

  @Test
  @Tag("ci")
  void springBootStartsOnlyAsFarAsItsMishapBean() throws IOException {
    write(
        "shop/App.java",
        """
        import org.springframework.context.annotation.Bean;
        @org.springframework.boot.SpringBootConfiguration public class App {
          @Bean Object job() { throw new BusinessException("JOB", "It must not start"); }
          @Bean Mishap mishap(org.springframework.core.env.Environment settings) {
            return Mishap.builder().set("mishap.code.JOB.status", settings.getProperty("s")).build();
          }
        }
        """);
    project.write("classes/application-p.properties", "s=409");
    project.assertCompiles();
    String all = project.classes() + File.pathSeparator + System.getProperty("java.class.path");
    var out = project.succeed("catalog", "--class-path", all, "--mishap=shop.App", "--profile=p");
    assertThat(out).contains("| JOB | 409 | 65 | no |");
  }

  @Test
  void whatOnlyRunTimeKnowsIsSaidSo() throws IOException {
    write(
        "shop/A.java",
        """
        class A {
          static String changing = "A";
          void f(Mishap.Builder b, boolean strict) {
            String local = "B";
            local += "2";
            use(new BusinessException(changing, ""));
            use(new BusinessException(local, ""));
            b.on(Error.class, r -> { r.code("E"); if (strict) r.status(400); });
            b.on(Exception.class, r -> more(r.code("X")));
            b.onCode("ELSEWHERE", r -> r.status(409));
          }
        }
        """);
    assertThat(project.succeed("catalog"))
        .contains(
            "| E | *at run time* | 1 | *at run time* |",
            "| ELSEWHERE | 409 | *at run time* |",
            "7 is known only at run time",
            "8 is known only at run time",
            "10: this rule cannot be read",
            "no exception or rule was found that gives ELSEWHERE")
        .doesNotContain("| A |", "| B |");
  }

  @Test
  void codeWrittenTwiceOrSharedByUnlikeErrorsFails() throws IOException {
    throwing(
        "BusinessException('X', 'a')",
        "BusinessException('X', 'b')",
        "BusinessException(C, s)",
        "AccessException(C, s)");
    assertThat(project.refuse("catalog"))
        .contains(
            "X is used twice: by BusinessException at shop/A.java:3 and by BusinessException at shop/A.java:4",
            "C is used twice",
            "2 problems");
  }

  @Test
  void overloadsMayRepeatACodeAndOneRuleMayCoverUnlikeSubclasses() throws IOException {
    write(
        "shop/A.java",
        """
        class Paid extends BusinessException {
          Paid() { super("PAID", "Paid"); }
          Paid(Throwable cause) { super("PAID", "Paid", cause); }
        }
        interface Marker {}
        class Gone extends Exception implements Marker, HasStatus { public int status() { return 410; } }
        class Odd extends Exception implements Marker {}
        class A { Object o = Mishap.builder().on(Marker.class, rule -> rule.code("ANY")); }
        """);
    assertThat(project.succeed("catalog"))
        .contains("| PAID | 400 |", "| ANY | *at run time* | 1 | *at run time* | Gone, Odd |");
  }

  @Test
  void oneConstantMayServeManyThrows() throws IOException {
    throwing("BusinessException(C, 'a')", "BusinessException(A.C, 'b')");
    assertThat(project.succeed("catalog"))
        .contains("| C | 400 | 65 | no |", "| C | en |  | *at run time* |");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void translationIsReadInAnyEncodingAndARegionFallsBack(String encoding) throws IOException {
    throwing("BusinessException(C, s)");
    project.write("mishap-messages.properties", "\ufeffC.detail=Paid");
    project.write("mishap-messages_fr_CA.properties", "");
    Files.write(
        project.root().resolve("mishap-messages_fr.properties"),
        "C.detail=Pay\u00e9 \u20ac\r\n".getBytes(Charset.forName(encoding)));
    assertThat(project.succeed("catalog"))
        .contains("| C | en |  | Paid |", "| C | fr-CA |  | Pay\u00e9 \u20ac |");
  }

  @Test
  void missingTranslationOfPublicTextFails() throws IOException {
    throwing("BusinessException(C, s)", "TechnicalException('PRIVATE', s)");
    project.write("mishap-messages.properties", "C.title=Paid");
    project.write("mishap-messages_de.properties", "C.title=Bezahlt");
    project.write("mishap-messages_en_GB.properties", "");
    assertThat(project.refuse("catalog"))
        .contains("mishap-messages_de.properties has no C.detail", "1 problem");
  }

  @Test
  void textStaysTextInBothFormats() throws IOException {
    throwing("BusinessException(C, '<b>|[a](b)\\n\\033 *x*')");
    assertThat(project.succeed("catalog")).contains("| \\<b\\>\\|\\[a\\](b) \\\\u001b \\*x\\* |");
    project.succeed("catalog", "--format=openapi", "--output=" + project.root().resolve("a.json"));
    var response = new JsonMapper().readTree(project.read("a.json")).at("/components/responses/C");
    assertThat(response.get("x-status").intValue()).isEqualTo(400);
    var schema =
        new JsonMapper().readTree(project.read("a.json")).at("/components/schemas/Problem");
    assertThat(schema.at("/properties/errors/items/properties").fieldNames())
        .toIterable()
        .containsExactly("field", "message", "code");
    assertThat(response.at("/content/application~1problem+json/examples/en/value/detail").asText())
        .isEqualTo("<b>|[a](b)\n\\u001b *x*");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      mishap.properties | mishap.code.A.status=often | expected a whole number
      mishap.properties | mishap.code.A.status=200   | is not from 400 to 599
      mishap.properties | mishap.rule.a.B.code=a b   | is not 1 to 128 letters
      mishap.properties | path=c:\\users             | path is not a setting
      A.java            | class {                    | A.java: cannot be parsed
      notes.txt         | nothing                    | There are no Java sources
      """)
  void badInputIsNamed(String file, String text, String reason) throws IOException {
    project.write(file, text);
    assertThat(project.refuse("catalog")).contains(reason);
  }
}
