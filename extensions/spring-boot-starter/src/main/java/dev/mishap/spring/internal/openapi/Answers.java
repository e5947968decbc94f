package dev.mishap.spring.internal.openapi;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.port.DryRun;
import dev.mishap.spring.internal.web.SpringExceptionMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Asks Mishap how it would answer a failure, and keeps what would be the same every time. */
final class Answers {
  /**
   * What a caller would get.
   *
   * @param status 0 if only the real exception can tell
   * @param mediaType null if there is no body, or the application writes it
   * @param example null unless the body is a problem document in JSON
   */
  record Answer(
      String label,
      Class<?> exception,
      int status,
      @Nullable String mediaType,
      @Nullable Map<String, Object> example) {}

  static final String PROBLEM_JSON = "application/problem+json";

  private static final String INSTANCE = "urn:uuid:00000000-0000-7000-8000-000000000000";
  private static final int MOST_FIELD_ERRORS = 5;
  private static final Set<String> STANDARD =
      Set.of("type", "title", "status", "detail", "instance", "code", "errors");

  /** A date of the 2020s or later, or an epoch time of that age. Made-up times are older. */
  private static final Pattern CLOCK =
      Pattern.compile("20[2-9]\\d(-|, )\\d\\d?(-|, )\\d|\\b[12]\\d{9}(\\d{3})?\\b|\\dE(9|12)\\b");

  private final ObjectMapper json = new ObjectMapper();
  private final Mishap mishap;
  private final OwnHandlers own;

  Answers(Mishap mishap, OwnHandlers own) {
    this.mishap = mishap;
    this.own = own;
  }

  /** Returns nothing if the answer would not be Mishap's. */
  Optional<Answer> to(PossibleFailure failure, Route route) {
    Throwable thrown = failure.sample().apply(0);
    int declared = SpringExceptionMapper.declaredStatus(thrown);
    if ((declared != 0 && declared < 400) || own.takes(thrown, failure.origin(), route)) {
      return Optional.empty();
    }
    DryRun run = DryRun.ofRequest(route.samplePath());
    if (failure.status() != 0) {
      run.status(failure.status()).suggest(rule -> rule.status(failure.status()));
    }
    Outcome outcome = run.ask(mishap, thrown);
    Outcome other = run.ask(mishap, failure.sample().apply(1));
    int status = outcome.status() == other.status() ? outcome.status() : 0;
    String type = outcome.contentType();
    if (type == null || own.writesAllBodies()) {
      return Optional.of(new Answer(failure.label(), thrown.getClass(), status, null, null));
    }
    type = type.replaceFirst(" *;.*", "");
    Map<String, Object> example = problem(outcome);
    if (example.isEmpty()) {
      return Optional.of(new Answer(failure.label(), thrown.getClass(), status, type, null));
    }
    // Ids, times and hashes would make the document differ from one start to the next.
    example.entrySet().retainAll(problem(run.ask(mishap, failure.sample().apply(0))).entrySet());
    // A constraint's limit, such as 2147483647, only looks like a time.
    example
        .entrySet()
        .removeIf(
            each ->
                !each.getKey().equals("errors")
                    && CLOCK.matcher(String.valueOf(each.getValue())).find());
    // What every answer has is about the request or the server: a trace id, a host, debug data.
    Set<String> ofAny = problem(run.ask(mishap, new Exception())).keySet();
    example.keySet().removeIf(name -> ofAny.contains(name) && !STANDARD.contains(name));
    example.values().removeIf(SampleValues::isMadeUpText);
    if (!Objects.equals(outcome.code(), other.code())) {
      example.remove("code");
    }
    if (example.get("errors") instanceof List<?> errors) {
      example.put("errors", errors.stream().limit(MOST_FIELD_ERRORS).toList());
    }
    return Optional.of(new Answer(failure.label(), thrown.getClass(), status, type, example));
  }

  /** Returns no members if the application has given its answers another format or layout. */
  private Map<String, Object> problem(Outcome outcome) {
    try {
      Map<String, Object> body =
          json.readValue(outcome.body(), new TypeReference<LinkedHashMap<String, Object>>() {});
      if (body != null && body.get("status") instanceof Integer && body.containsKey("instance")) {
        body.replace("instance", "urn:uuid:" + outcome.id(), INSTANCE);
        return body;
      }
    } catch (JsonProcessingException notJson) {
      // A path can be set to answer in XML, HTML or text.
    }
    return new LinkedHashMap<>();
  }
}
