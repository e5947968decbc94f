package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import dev.mishap.exception.HttpException;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** A servlet calls Jackson itself. Only a failure on the request's body is the client's. */
class JsonBodyTest extends FilteredServer {
  private static final ObjectMapper TWO = new ObjectMapper();
  private static final JsonMapper THREE = JsonMapper.shared();
  private static final String BAD = "{\n \"note\": \"%s\",\n \"items\": [{\"count\": \"two\"}]}";
  private static final Routes.Route STREAM =
      (in, out) -> TWO.readValue(in.getInputStream(), Order.class);

  record Order(String note, List<Item> items) {}

  record Item(int count) {}

  /** Returns the answer's body, having checked its status and the level of its one entry. */
  private String post(String path, String body, int status, String level) throws Exception {
    HttpResponse<String> answer = server.send("POST", path, body);
    assertThat(answer.statusCode()).as(log.text()).isEqualTo(status);
    assertLoggedOnce(level);
    return answer.body();
  }

  @Test
  void bodyIsKnownAsAStreamAReaderBytesOrText() throws Exception {
    start();
    for (Routes.Route route :
        List.<Routes.Route>of(
            STREAM,
            (in, out) -> TWO.readValue(in.getReader(), Order.class),
            (in, out) -> TWO.readValue(in.getInputStream().readAllBytes(), Order.class),
            (in, out) -> TWO.readValue(in.getReader().lines().collect(joining()), Order.class),
            (in, out) -> TWO.readValue(in.getReader().lines().collect(joining("\n")), Order.class),
            (in, out) -> {
              var own = new BufferedReader(new InputStreamReader(in.getInputStream(), UTF_8));
              TWO.readValue(own.lines().collect(joining()), Order.class);
            },
            (in, out) -> THREE.readValue(in.getInputStream(), Order.class),
            (in, out) -> THREE.readValue(in.getReader(), Order.class),
            (in, out) ->
                THREE.readValue(new String(in.getInputStream().readAllBytes(), UTF_8), Order.class),
            (in, out) -> {
              try {
                STREAM.serve(in, out);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })) {
      String path = routes.add(route);
      for (String note : List.of("", "long ".repeat(2000))) {
        String answer = post(path, BAD.formatted(note), 400, "INFO");
        assertThat(answer).contains("\"field\":\"items[0].count\"").doesNotContain("two");
      }
    }
  }

  @Test
  void bodyIsKnownThroughAFiltersOwnReader() throws Exception {
    Filter wrapping =
        (in, out, chain) -> {
          var reader = new BufferedReader(new InputStreamReader(in.getInputStream(), UTF_8));
          chain.doFilter(
              new HttpServletRequestWrapper((HttpServletRequest) in) {
                @Override
                public BufferedReader getReader() {
                  return reader;
                }
              },
              out);
        };
    start(
        Container.Site.PLAIN,
        context -> context.addFilter("own", wrapping).addMappingForUrlPatterns(null, false, "/*"));
    String path = routes.add((in, out) -> TWO.readValue(in.getReader(), Order.class));
    assertThat(post(path, BAD, 400, "INFO")).contains("items[0].count");
  }

  @Test
  void ruleThatCallsItABugKeepsTheTrace() throws Exception {
    builder.on(IOException.class, rule -> rule.status(503));
    start();
    assertThat(server.send("POST", routes.add(STREAM), BAD).statusCode()).isEqualTo(503);
    assertThat(log.only().getThrowableProxy()).isNotNull();
  }

  @Test
  void emptyBodyIsRequired() throws Exception {
    start();
    for (Routes.Route route :
        List.of(
            STREAM,
            (in, out) -> THREE.readValue(in.getInputStream().readAllBytes(), Order.class))) {
      String answer = post(routes.add(route), "", 400, "INFO");
      assertThat(answer).contains("is required");
    }
  }

  @Test
  void failureOnAnythingElseStaysABugAfterTheBodyWasRead(@TempDir Path folder) throws Exception {
    start();
    String start = "long ".repeat(100);
    String stored = BAD.formatted(start);
    Path file = Files.writeString(folder.resolve("order.json"), stored);
    for (Routes.Route other :
        List.<Routes.Route>of(
            (in, out) -> TWO.readValue(file.toFile(), Order.class),
            (in, out) -> TWO.readValue(Files.newBufferedReader(file), Order.class),
            (in, out) -> TWO.readValue(stored, Order.class),
            (in, out) -> TWO.readValue("", Order.class),
            (in, out) -> THREE.readValue(Files.newInputStream(file), Order.class),
            (in, out) -> THREE.readValue(stored.getBytes(UTF_8), Order.class),
            (in, out) -> TWO.writeValueAsString(new Object()))) {
      String path =
          routes.add(
              (in, out) -> {
                STREAM.serve(in, out);
                other.serve(in, out);
              });
      String answer = post(path, stored.replace("\"two\"", "2"), 500, "ERROR");
      assertThat(answer).doesNotContain("errors");
    }
    String unfit = routes.add((in, out) -> TWO.readValue(in.getInputStream(), Runnable.class));
    post(unfit, "{}", 500, "ERROR");
  }

  @Test
  void applicationsRuleOrOwnExceptionWins() throws Exception {
    builder.on(MismatchedInputException.class, rule -> rule.status(422));
    start();
    String ruled = post(routes.add(STREAM), BAD, 422, "INFO");
    assertThat(ruled).contains("items[0].count");

    String own =
        routes.add(
            (in, out) -> {
              try {
                STREAM.serve(in, out);
              } catch (IOException e) {
                throw new HttpException(409, "Not now", e);
              }
            });
    String reworded = post(own, BAD, 409, "INFO");
    assertThat(reworded).contains("Not now").doesNotContain("errors");
  }
}
