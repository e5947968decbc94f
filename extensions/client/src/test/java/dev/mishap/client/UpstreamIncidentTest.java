package dev.mishap.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** How a failure is followed from one service's log to the next one's. */
class UpstreamIncidentTest {
  private static final String ID = "01a2993a-867b-78cc-bd23-fa9756c142eb";

  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final OtherService other = new OtherService();

  private Object logged(Mishap mishap, Throwable thrown, Channel.Kind kind) {
    log.clear();
    mishap.handle(thrown, Channel.of(kind, "orders"));
    return log.only().getKeyValuePairs().stream()
        .filter(pair -> pair.key.equals("upstreamIncident"))
        .map(pair -> pair.value)
        .findFirst()
        .orElse(null);
  }

  private Object logged(Throwable thrown) {
    return logged(Mishap.create(), thrown, Channel.Kind.HTTP);
  }

  private Throwable failure(ProblemReader reader) {
    String url = other.answering(409, "{\"code\":\"LOW\"}", "Incident-Id: " + ID);
    return catchThrowable(() -> Client.FEIGN.get(url, reader));
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_NONE, names = "JDK.*")
  void clientsOwnExceptionGivesTheIdWithNoSetUp(Client client) {
    Throwable thrown = catchThrowable(() -> client.get(other.throwing(new Boom()), null));
    String theirs = Fixtures.idIn(log.text());
    assertThat(logged(new IllegalStateException(new Exception(thrown)))).isEqualTo(theirs);
  }

  @ParameterizedTest
  @EnumSource(names = {"REST_TEMPLATE", "WEB_CLIENT_JDK", "FEIGN"})
  void headerOrInstanceIsEnoughButOnlyAnIdCounts(Client client) {
    String problem = "{\"instance\": \"urn:uuid:%s\"}";
    for (ProblemReader reader : new ProblemReader[] {null, ProblemReader.create()}) {
      String header = other.answering(500, "", "INCIDENT-ID: " + ID);
      assertThat(logged(catchThrowable(() -> client.get(header, reader)))).isEqualTo(ID);
      String instance = other.answering(500, problem.formatted(ID));
      assertThat(logged(catchThrowable(() -> client.get(instance, reader)))).isEqualTo(ID);
      String stranger =
          other.answering(
              500, problem.formatted(new UUID(1, 2)), "Incident-Id: " + ID + "} <b>${x}");
      assertThat(logged(catchThrowable(() -> client.get(stranger, reader)))).isNull();
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyPortHasIt(Channel.Kind kind) {
    assertThat(logged(Mishap.create(), failure(null), kind)).isEqualTo(ID);
  }

  @Test
  void ownExceptionThatTakesNoCauseKeepsIt() {
    ProblemReader reader =
        ProblemReader.create().onCode("LOW", problem -> new HttpException(409, "Low", null));
    assertThat(logged(failure(reader))).isEqualTo(ID);
  }

  @Test
  void reporterGetsItAfterATranslation() {
    CompletableFuture<String> reported = new CompletableFuture<>();
    Mishap mishap =
        Mishap.builder()
            .on(feign.FeignException.class, rule -> rule.translate(e -> new Boom()))
            .reportTo(incident -> reported.complete(incident.upstreamIncident()))
            .build();
    assertThat(logged(mishap, failure(null), Channel.Kind.HTTP)).isEqualTo(ID);
    assertThat(reported).succeedsWithin(Duration.ofSeconds(60)).isEqualTo(ID);
  }

  private static final class Boom extends RuntimeException {}
}
