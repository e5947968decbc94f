package com.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.LogCapture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;

/** Spring's JUnit extension needs a newer JUnit, so the slices are prepared by hand. */
class SlicesTest {
  /** Boot 3's slices bring Spring Security, which would refuse every request. */
  private static final String WITHOUT_SECURITY =
      "spring.autoconfigure.exclude=org.springframework.boot.autoconfigure.security.servlet.SecurityAutoConfiguration,"
          + "org.springframework.boot.autoconfigure.security.reactive.ReactiveSecurityAutoConfiguration";

  @RegisterExtension final LogCapture log = new LogCapture();

  @WebMvcTest(controllers = Depot.Api.class, properties = WITHOUT_SECURITY)
  static class Mvc {
    @Autowired MockMvc client;
  }

  @WebFluxTest(controllers = Depot.Api.class, properties = WITHOUT_SECURITY)
  static class Reactive {
    @Autowired WebTestClient client;
  }

  private static <T> T prepared(T test) throws Exception {
    new TestContextManager(test.getClass()).prepareTestInstance(test);
    return test;
  }

  @Test
  void webMvcTestHasTheRulesAndGivesTheSameAnswers() throws Exception {
    MockMvc client = prepared(new Mvc()).client;
    MockHttpServletResponse ruled =
        client.perform(MockMvcRequestBuilders.get("/throw/ruled")).andReturn().getResponse();
    assertThat(ruled.getStatus()).isEqualTo(422);
    assertThat(ruled.getContentAsString()).contains("\"code\":\"SUM\"");
    assertThat(
            client
                .perform(MockMvcRequestBuilders.get("/page?page_size=0"))
                .andReturn()
                .getResponse()
                .getContentAsString())
        .contains("\"field\":\"page_size\"");
  }

  @Test
  void webFluxTestHasTheRulesAndGivesTheSameAnswers() throws Exception {
    var answer =
        prepared(new Reactive())
            .client
            .get()
            .uri("/throw/ruled")
            .exchange()
            .expectBody(String.class)
            .returnResult();
    assertThat(answer.getStatus().value()).isEqualTo(422);
    assertThat(answer.getResponseBody()).contains("\"code\":\"SUM\"");
  }
}
