package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import com.bank.Bank;
import dev.mishap.Channel;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InboxTest {
  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void anAnswersIdLeadsToItsIncidentAfterARestart(String stack, @TempDir Path folder)
      throws Exception {
    String[] settings = {
      "--mishap.inbox.enabled=true",
      "--mishap.inbox.database.url=jdbc:sqlite:" + folder.resolve("inbox.db"),
      "--spring.application.name=bank",
      "--spring.application.version=1.0"
    };
    HttpResponse<String> failed;
    HttpResponse<String> refused;
    try (RunningBank bank = RunningBank.start(stack, beans -> {}, settings)) {
      refused = bank.call("GET /balance", "expired");
      bank.call("GET /swallowed", "token");
      failed = bank.call("POST /transfers/7 {}", "token");
    }
    try (RunningBank bank = RunningBank.start(stack, beans -> {}, settings)) {
      Inbox inbox = bank.context().getBean(Inbox.class);
      StoredIncident found = inbox.incident(header(failed, "Incident-Id")).orElseThrow();
      assertThat(List.of(found.application(), found.release(), found.origin(), found.user()))
          .containsExactly("bank", "1.0", "POST /transfers/7", "ada");
      assertThat(found.traceId()).isEqualTo(header(failed, "Trace-Id"));
      assertThat(inbox.sample(found).orElseThrow().sample().toJson())
          .contains("com.bank.Accounts", "\"********\"")
          .doesNotContain(Bank.SECRET, "eyJ");
      assertThat(inbox.incident(header(refused, "Incident-Id")).orElseThrow().status())
          .isEqualTo(401);
      assertThat(inbox.incidents(IncidentQuery.all()))
          .map(StoredIncident::port)
          .containsExactlyInAnyOrder(Channel.Kind.HTTP, Channel.Kind.REPORT, Channel.Kind.HTTP);
      // WebFlux has no thread that knows the user of what is logged.
      assertThat(inbox.eraseUser("ada")).isEqualTo(stack.equals("servlet") ? 2 : 1);
    }
  }

  private static String header(HttpResponse<String> answer, String name) {
    return answer.headers().firstValue(name).orElseThrow();
  }
}
