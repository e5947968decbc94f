package com.sliced;

import static com.sliced.Slices.prepared;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import dev.mishap.web.MishapFilter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;

class SlicesTest {
  private static final List<String> NEEDY =
      List.of(
          "ofTheMainClass",
          "ByConstructor",
          "ByField",
          "BySetter",
          "ByAnotherHandler",
          "ofANeedyConfiguration",
          "needyRules",
          "byParameter");

  @RegisterExtension final LogCapture log = new LogCapture();

  private static MockHttpServletResponse call(MockMvc client, String path) throws Exception {
    MvcResult result = client.perform(get(path)).andReturn();
    return (result.getRequest().isAsyncStarted()
            ? client.perform(asyncDispatch(result)).andReturn()
            : result)
        .getResponse();
  }

  private static void assertRuledWithoutTheNeedy(String body) {
    assertThat(body)
        .contains("\"status\":422", "\"code\":\"SUM\"", "Staged", "Independent")
        .doesNotContain(NEEDY)
        .doesNotContain("ByProperty");
  }

  @Test
  void webMvcTestHasTheRulesWithoutThoseThatNeedMore() throws Exception {
    MockMvc client = prepared(new Slices.Mvc()).client;
    assertRuledWithoutTheNeedy(call(client, "/ruled").getContentAsString());
  }

  @Test
  void webFluxTestHasThemTooAndWarnsOfEachThatItLacks() throws Exception {
    var answer = prepared(new Slices.Reactive()).client.get().uri("/ruled").exchange();
    assertRuledWithoutTheNeedy(answer.expectBody(String.class).returnResult().getResponseBody());
    for (String name : NEEDY) {
      assertThat(log.messages())
          .anyMatch(line -> line.matches("(?s).*without \\S*" + name + ",.*"));
    }
  }

  @Test
  void sliceThatIsGivenTheMissingBeanHasThemAll() throws Exception {
    MockMvc client = prepared(new Slices.WithLedgerWithoutFilters()).client;
    assertThat(call(client, "/ruled").getContentAsString()).contains(NEEDY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/ruled", "/later", "/number?n=x", "/nowhere", "/own"})
  void mockMvcWithoutFiltersGivesTheSameAnswers(String path) throws Exception {
    Slices.Mvc slice = prepared(new Slices.Mvc());
    MockHttpServletResponse expected = call(slice.client, path);
    log.clear();
    MockHttpServletResponse bare =
        call(MockMvcBuilders.webAppContextSetup(slice.context).build(), path);
    assertThat(bare.getStatus()).isEqualTo(expected.getStatus()).isGreaterThanOrEqualTo(400);
    assertThat(bare.getContentAsString())
        .isEqualTo(
            expected
                .getContentAsString()
                .replace(expected.getHeader("Incident-Id"), bare.getHeader("Incident-Id")));
    assertThat(log.only().getFormattedMessage()).contains(bare.getHeader("Incident-Id"));
  }

  @Test
  void securitysFilterStillGetsItsExceptionsWithoutOurs() throws Exception {
    MockMvc client =
        MockMvcBuilders.webAppContextSetup(prepared(new Slices.Mvc()).context)
            .addFilters(new ExceptionTranslationFilter(new LoginUrlAuthenticationEntryPoint("/in")))
            .build();
    assertThat(call(client, "/denied").getStatus()).isEqualTo(403);
  }

  @Test
  void standaloneSetupNeedsOnlyTheFilter() throws Exception {
    Mishap.Builder builder = Mishap.builder();
    new Parts.Rules().sums().customize(builder);
    MockMvc client =
        MockMvcBuilders.standaloneSetup(new Parts.Api())
            .addFilters(new MishapFilter(builder.build()))
            .build();
    assertThat(call(client, "/ruled").getContentAsString()).contains("\"code\":\"SUM\"");
    assertThat(call(client, "/number?n=x").getContentAsString()).contains("\"status\":400");
  }
}
