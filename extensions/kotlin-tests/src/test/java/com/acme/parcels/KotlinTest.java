package com.acme.parcels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.exception.FieldError;
import dev.mishap.port.FieldErrors;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Kotlin classes that are bound from the query or from the body. */
class KotlinTest {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  @Nested
  @ParameterizedClass
  @ValueSource(strings = {"servlet", "reactive"})
  class OnSpring {
    private static ConfigurableApplicationContext context;

    @Parameter String stack;

    @BeforeParameterizedClassInvocation
    static void start(String stack) {
      context =
          SpringApplication.run(
              Parcels.class,
              "--spring.main.web-application-type=" + stack,
              "--server.address=127.0.0.1",
              "--server.port=0",
              "--server.shutdown=immediate");
    }

    @AfterParameterizedClassInvocation(injectArguments = false)
    static void stop() {
      context.close();
    }

    @ParameterizedTest
    @CsvSource(
        delimiter = '|',
        textBlock =
            """
            /search                      | | town          | must not be null
            /search?town=a&page=x        | | page          | must be a whole number
            /search?town=a&near.street=b | | near.zip-code | must not be null
            /search?town=Atlantis        | | ''            | is not valid
            /paging                      | | size          | must not be null
            /town                        | | town          | is required
            /parcels | {}                                     | sent_to      | must not be null
            /parcels | {"sent_to":{}}                         | sent_to.town | must not be null
            /parcels | {"sent_to":{"town":null}}              | sent_to.town | must not be null
            /parcels | {"sent_to":{"town":"Atlantis"}}        | sent_to      | is not valid
            /parcels | {"sent_to":{"town":"a"},"weight":"x"}  | weight       | must be a whole number
            /parcels | {"sent_to":{"town":"a"},"means":{"type":"card","holder_name":""}} | means.holder_name | must not be blank
            """)
    void errorNamesTheFieldAndNoClass(String path, String body, String field, String message)
        throws Exception {
      String port = context.getEnvironment().getRequiredProperty("local.server.port");
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
              .header("Accept-Language", "en");
      if (body != null) {
        request.header("Content-Type", "application/json");
        request.POST(HttpRequest.BodyPublishers.ofString(body));
      }
      HttpResponse<String> answer =
          CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());

      assertThat(answer.statusCode()).as(answer.body()).isEqualTo(400);
      assertThat(answer.body()).doesNotContain("acme", "kotlin", "Atlantis");
      JsonNode errors = new ObjectMapper().readTree(answer.body()).path("errors");
      assertThat(errors.findValuesAsText("field")).as(answer.body()).containsExactly(field);
      assertThat(errors.findValuesAsText("message")).containsExactly(message);
    }
  }

  @Test
  void nullIsNamedOnJackson2AndWithoutTheKotlinModule() {
    String json = "{\"sent_to\":{\"town\":null}}";
    ObjectMapper jackson2 = new ObjectMapper().findAndRegisterModules();
    for (Throwable thrown :
        List.of(
            catchThrowable(() -> jackson2.readValue(json, Parcel.class)),
            catchThrowable(
                () -> new tools.jackson.databind.ObjectMapper().readValue(json, Parcel.class)))) {
      FieldErrors errors = new FieldErrors();
      errors.addUnreadable(thrown);
      Mishap mishap = Mishap.builder().on(Exception.class, errors::applyTo).build();
      assertThat(mishap.handle(thrown, Channel.of(Channel.Kind.HTTP, "POST /")).fieldErrors())
          .as("%s", thrown)
          .containsExactly(new FieldError("sent_to.town", "must not be null"));
    }
  }
}
