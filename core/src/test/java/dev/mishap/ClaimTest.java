package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.LogCapture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ClaimTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void eachJobOfAnIncidentGoesToTheFirstWhoAsksAndThePortAsksLast() {
    List<Boolean> answers = new ArrayList<>();
    Handler claiming =
        incident -> {
          answers.add(incident.claim("span"));
          return Flow.CONTINUE;
        };
    Channel port =
        new Channel() {
          @Override
          public Kind kind() {
            return Kind.HTTP;
          }

          @Override
          public String name() {
            return "GET /";
          }

          @Override
          public void handled(Incident incident) {
            answers.add(incident.claim("span"));
            answers.add(incident.claim("count"));
          }
        };
    Mishap mishap = Mishap.builder().push(Stage.RENDER, claiming).build();
    mishap.handle(new IllegalStateException(), port);
    mishap.handle(new IllegalStateException(), port);
    assertThat(answers).containsExactly(true, false, true, true, false, true);
  }
}
