package dev.mishap.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.jsonlog.JsonLogs;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootVersion;

@Tag("ci")
@ParameterizedClass
@ValueSource(strings = {"logback", "log4j"})
class JsonLogsTest {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
  private static final String LOGBACK =
      """
      <configuration>
        <appender name='file' class='ch.qos.logback.core.FileAppender'><file>%s</file>
          <encoder class='org.springframework.boot.logging.logback.StructuredLogEncoder'>
            <format>%s</format></encoder></appender>
        <appender name='async' class='ch.qos.logback.classic.AsyncAppender'>
          <maxFlushTime>0</maxFlushTime><appender-ref ref='file'/></appender>
        <root level='INFO'><appender-ref ref='%s'/></root>
      </configuration>""";
  private static final String LOG4J =
      """
      <Configuration><Appenders>
        <File name='file' fileName='%s'><StructuredLogLayout format='%s'/></File>
        <Async name='async'><AppenderRef ref='file'/></Async></Appenders>
        <Loggers><Root level='INFO'><AppenderRef ref='%s'/></Root></Loggers>
      </Configuration>""";

  @Parameter String backend;
  @TempDir Path folder;

  private ChildJvm.Result run(String... names) throws Exception {
    ChildJvm child = new ChildJvm(JsonLogs.class);
    if (backend.equals("log4j")) {
      child.without("logback").without("log4j");
      for (String jar : List.of("api", "core", "slf4j2-impl")) {
        child.withClassPath(Path.of("target/log4j/log4j-" + jar + ".jar"));
      }
    }
    for (String name : names) {
      Fixtures.write(
          folder.resolve(name + ".xml"),
          (backend.equals("log4j") ? LOG4J : LOGBACK)
              .formatted(
                  name.endsWith("full") ? "/dev/full" : folder.resolve(name + ".log"),
                  name.split("-", -1)[0],
                  name.contains("async") ? "async" : "file"));
    }
    ChildJvm.Result result =
        child.run(
            Stream.concat(Stream.of(folder.toString()), Stream.of(names)).toArray(String[]::new));
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result;
  }

  private List<String> ids(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name + ".ids"));
  }

  /** Returns each entry's values by their paths, and checks that each incident has one entry. */
  private List<Map<String, String>> entries(String name) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(name + ".log"));
    List<String> ids = ids(name);
    assertThat(lines.size()).as(name).isEqualTo(ids.size());
    List<Map<String, String>> entries = new ArrayList<>();
    for (String line : lines) {
      assertThat(line).contains("Incident " + ids.get(entries.size()), "JsonLogs.main(");
      entries.add(values("", JSON.readTree(line), new HashMap<>()));
    }
    return entries;
  }

  private static Map<String, String> values(String path, JsonNode node, Map<String, String> into) {
    if (node.isObject()) {
      node.properties().forEach(each -> values(path + "/" + each.getKey(), each.getValue(), into));
    } else {
      into.put(path.substring(1), node.asText());
    }
    return into;
  }

  @Test
  void everyEntryIsWrittenWholeWhateverItsKeys() throws Exception {
    String[] names = {"ecs", "ecs-async", "logstash", "logstash-async", "gelf", "gelf-async"};
    assertThat(run(names).err()).doesNotContain("could not log", "Exception");
    List<JsonLogs.Sample> samples = JsonLogs.samples();
    for (String name : names) {
      List<Map<String, String>> entries = entries(name);
      for (int i = 0; i < samples.size(); i++) {
        JsonLogs.Sample sample = samples.get(i);
        List<String> expected = new ArrayList<>(List.of(ids(name).get(i), "503", "PAY.DOWN"));
        Stream.of(sample.mdc(), sample.details(), sample.context())
            .forEach(keys -> expected.addAll(keys.values()));
        assertThat(new ArrayList<>(entries.get(i).values()))
            .as(name + " " + sample)
            .containsOnlyOnceElementsOf(expected);
      }
    }
    assertThat(entries("ecs").get(0))
        .containsEntry("traceId", "t1")
        .containsEntry("path", "/orders/{id}")
        .containsEntry("mishap_path", "/orders/7")
        .containsEntry("client/address", "127.0.0.1")
        .containsEntry("user/name", "ann")
        .containsEntry("context/order/state", "open");
    assertThat(entries("logstash").get(0))
        .containsEntry("client", "127.0.0.1")
        .containsEntry("user", "ann")
        .containsEntry("context.order.state", "open");
    assertThat(entries("gelf").get(0))
        .containsEntry("_client", "127.0.0.1")
        .containsEntry("_status", "503");
  }

  @Test
  void entryThatCannotHaveItsPairsIsWrittenWithoutThem() throws Exception {
    assertThat(run("logstash-renamed", "logstash-async-renamed").err())
        .doesNotContain("could not log");
    for (String name : List.of("logstash-renamed", "logstash-async-renamed")) {
      assertThat(entries(name)).allSatisfy(entry -> assertThat(entry).doesNotContainKey("status"));
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void entriesForAFullDiskAreOnStandardError() throws Exception {
    ChildJvm.Result result = run("ecs-full");
    if (backend.equals("log4j") && SpringBootVersion.getVersion().startsWith("3.")) {
      // That Boot's Log4j lets nobody hear of a failure, and reports the first few itself.
      assertThat(result.out() + result.err()).contains("/dev/full").doesNotContain("handler");
      return;
    }
    assertThat(result.err().lines().filter(line -> line.startsWith("Mishap could not")))
        .map(Fixtures::idIn)
        .isEqualTo(ids("ecs-full"));
  }
}
