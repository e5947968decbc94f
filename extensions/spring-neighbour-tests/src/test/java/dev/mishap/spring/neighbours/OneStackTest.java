package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import com.bank.Bank;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Collector;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The other tests have both web stacks on the class path, where a real service has one. */
@Tag("ci")
class OneStackTest {
  @ParameterizedTest
  @CsvSource({"reactive, tomcat servlet webmvc", "servlet, webflux netty"})
  void securityTracingAndSentryNeedNoClassOfTheOtherStack(String stack, String absent)
      throws Exception {
    ChildJvm child = new ChildJvm(OneStackTest.class).option("-XX:TieredStopAtLevel=1");
    List.of(absent.split(" ", -1)).forEach(child::without);
    try (Collector tracker = new Collector()) {
      ChildJvm.Result result = child.run(stack, "http://key@127.0.0.1:" + tracker.port() + "/1");
      assertThat(result.out())
          .as(result.err())
          .contains("401 with ids", "403 with ids", "500 with ids")
          .containsPattern("ERROR.*Incident.*/transfers/7.*user=ada")
          .doesNotContain("NoClassDefFoundError");
      assertThat(tracker.bodies())
          .filteredOn(body -> body.contains("\"type\":\"event\""))
          .singleElement()
          .asString()
          .contains("The ledger refused")
          .doesNotContain(Bank.SECRET);
    }
  }

  public static void main(String[] args) throws Exception {
    try (RunningBank bank = RunningBank.start(args[0], beans -> {}, "--sentry.dsn=" + args[1])) {
      for (HttpResponse<String> answer :
          List.of(
              bank.call("GET /balance", "nobody"),
              bank.call("GET /audit", "token"),
              bank.call("POST /transfers/7 {}", "token"))) {
        boolean ids = answer.body().contains("urn:uuid:") && answer.body().contains("traceId");
        System.out.println(answer.statusCode() + (ids ? " with ids" : " " + answer.body()));
      }
    }
    System.exit(0);
  }
}
