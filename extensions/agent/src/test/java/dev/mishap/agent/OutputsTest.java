package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who is shown the values, and who is not. */
class OutputsTest {
  private static final String SECRET = "plum" + "tree" + "house";
  private static final String CALLERS_VALUES = "(holder|item)-mark";
  @TempDir static Path classes;
  @TempDir Path crashes;

  @BeforeAll
  static void compile() {
    Program.compile(classes, "-g", "Outputs", "Show", "Bare");
  }

  private Map<String, String> run(String... options) throws Exception {
    ChildJvm.Result result =
        new ChildJvm("com.acme.Outputs")
            .withClassPath(classes)
            .option(options)
            .option("-Dmishap.crash.folder=" + crashes)
            .env("GIVEN", SECRET)
            .run();
    assertThat(result.out() + result.err())
        .doesNotContain(SECRET)
        .doesNotContainPattern("cvv\\W+731");
    Map<String, String> outputs = Program.sections(result);
    outputs.put(
        "log", result.out().substring(0, result.out().indexOf("== HTTP JSON")) + result.err());
    try (var files = Files.list(crashes)) {
      for (Path file : files.toList()) {
        outputs.put("crash file", Files.readString(file));
      }
    }
    return outputs;
  }

  @Test
  void inProductionNoOutputHasValues() throws Exception {
    Map<String, String> outputs = run(Program.AGENT);
    assertThat(outputs).containsKeys("sentry", "HTTP HTML", "QUEUE", "crash file");
    assertThat(outputs.values())
        .allSatisfy(text -> assertThat(text).doesNotContainPattern(CALLERS_VALUES));
  }

  @Test
  void theSettingSendsThemToTheLogsTraceAndToSentryAlone() throws Exception {
    Map<String, String> outputs = run(Program.AGENT, "-Dmishap.report.variables=true");
    assertThat(outputs.get("log"))
        .containsOnlyOnce(
            """
            \tvalues in com.acme.Outputs.charge(Outputs.java:13)
            \t  anything = ********
            \t  card = Card{holder="holder-mark", cvv=********}
            \t  items = ["item-mark"]
            \tvalues in com.acme.Outputs.pay(Outputs.java:17)
            \t  password = ********
            """);
    assertThat(outputs.get("sentry"))
        .contains(
            "{anything=********, card=Card{holder=\"holder-mark\", cvv=********}, items=[\"item-mark\"]}");
    for (String name :
        List.of("HTTP JSON", "HTTP XML", "HTTP HTML", "HTTP TEXT", "CLI", "QUEUE", "crash file")) {
      assertThat(outputs.get(name)).as(name).isNotEmpty().doesNotContainPattern(CALLERS_VALUES);
    }
  }

  @Test
  void debugModeShowsThemInEveryFormat() throws Exception {
    Map<String, String> outputs = run(Program.AGENT, "-Dmishap.debug=true", "-Dquote=true");
    assertThat(outputs.get("CLI"))
        .contains(
            """
              at com.acme.Outputs.charge(Outputs.java:13)
                   anything = ********
                   card = Card{holder="holder-mark", cvv=********}
                   items = ["item-mark"]
              at com.acme.Outputs.pay(Outputs.java:17)
                   password = ********
            """);
    assertThat(outputs.get("HTTP HTML"))
        .containsPattern(CALLERS_VALUES)
        .doesNotContain("-javaagent");
    assertThat(outputs.get("HTTP XML")).contains("<name>holder</name>");
    String json = outputs.get("HTTP JSON");
    JsonNode exception =
        new ObjectMapper().readTree(json.substring(json.indexOf('\n'))).at("/debug/exception");
    assertThat(exception.at("/variables/1/at"))
        .isEqualTo(exception.get("frames").get(exception.at("/variables/1/frame").asInt()));
    assertThat(exception.at("/variables/0/values/2"))
        .hasToString(
            """
            {"name":"items","type":"List","value":"[\\"item-mark\\"]",\
            "members":[{"name":"[0]","type":"String","value":"\\"item-mark\\""}]}\
            """);
    assertThat(outputs.get("log")).doesNotContain("values in");
    assertThat(outputs.get("QUEUE")).doesNotContainPattern(CALLERS_VALUES);
  }

  @Test
  void thePageTellsAFrameWithoutVariablesFromOneThatWasNotRecorded() throws Exception {
    assertThat(Program.withAgent(classes, "com.acme.Bare").run().out())
        .isEqualTo(
            """
            made: No values were recorded in this frame.
            none: This frame has no arguments or local variables.
            notYet: This frame has no arguments or local variables.
            some: Arguments and local variables
            """);
  }

  @Test
  void withoutTheAgentThePageSaysHowToGetThem() throws Exception {
    assertThat(run("-Dmishap.debug=true").get("HTTP HTML"))
        .containsOnlyOnce("-javaagent:")
        .doesNotContainPattern(CALLERS_VALUES);
  }
}
