package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.jaxrs.Site.Reply;
import java.io.IOException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Whatever a stranger sends, the fault is theirs and they learn nothing internal. */
class AnyRequestTest {
  @Property(tries = 50, seed = "20261224")
  void anyBodyIsTakenOrRefusedAsTheClientsFault(
      @ForAll boolean inContainer, @ForAll("bodies") String body) throws IOException {
    Reply reply =
        (inContainer ? Server.JETTY : Server.STANDALONE)
            .running(App.PLAIN)
            .postJson("/orders", body);
    assertThat(reply.status()).as("%s", reply).isIn(200, 204, 400);
    if (reply.status() == 400) {
      assertThat(reply.json().get("instance").asText()).endsWith(reply.incident());
      assertThat(reply.body())
          .doesNotContain("com.acme", "jackson", "Exception", "unitPrice", "rejected");
    }
  }

  @Provide
  Arbitrary<String> bodies() {
    Arbitrary<String> member =
        Arbitraries.of("customer_name", "pin", "order_lines", "other")
            .flatMap(
                name ->
                    Arbitraries.of(
                            "\"rejected\"",
                            "\"\"",
                            "null",
                            "7",
                            "[]",
                            "[{}]",
                            "[{\"unit_price\":2}]",
                            "{}",
                            "\"\\u",
                            "1e999999")
                        .map(value -> "\"" + name + "\":" + value));
    return member
        .list()
        .ofMaxSize(3)
        .map(members -> "{" + String.join(",", members) + "}")
        .flatMap(
            json ->
                Arbitraries.integers()
                    .between(0, 3 * json.length())
                    .map(end -> json.substring(0, Math.min(end, json.length()))));
  }
}
