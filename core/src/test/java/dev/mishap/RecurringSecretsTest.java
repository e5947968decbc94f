package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.LogCapture;
import java.net.URI;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.MDC;

/** What one part of a failure reveals is masked in the others, unless its name is exempt. */
class RecurringSecretsTest {
  private static final String WORD = "plum" + "treehouse";
  private static final String MADE = "q7Zr2Lx9" + "Vb4Kp8Tn";

  @RegisterExtension final LogCapture log = new LogCapture();

  record Login(String user, String password) {}

  record Wrapper(String raw) {}

  /** Has no toString, so only its fields tell what it holds. */
  static class Bean {
    final char[] passphrase = WORD.toCharArray();
    final Object other;

    Bean(Object other) {
      this.other = other;
    }
  }

  static Stream<Object> holders() {
    List<Object> cycle = new ArrayList<>();
    cycle.add(cycle);
    cycle.add(Map.of("secret", WORD));
    return Stream.of(
        new Login("ada.lovelace", WORD),
        new Bean("ada.lovelace") {},
        Map.of("db", Map.of("user", "ada.lovelace", "password", WORD)),
        List.of(Optional.of(new Login("ada.lovelace", WORD))),
        Map.of("credentials", new Login("ada.lovelace", WORD)),
        Map.of("password", new Wrapper(WORD)),
        Map.of("apiKey", List.of(WORD)),
        List.of(Collections.nCopies(100_000, 1), new Login("", WORD)),
        URI.create("db://app:" + WORD + "@db"),
        Map.of("cycle", cycle));
  }

  private static Throwable failure(String message, Object context) {
    return new TechnicalException("A.B", message, null).withContext("held", context);
  }

  @Test
  void secretInAContextObjectIsMaskedInTheMessage() {
    assertThat(holders().map(holder -> failure("ada.lovelace sent " + WORD, holder)))
        .map(thrown -> Mishap.create().mask(thrown).getMessage())
        .containsOnly("ada.lovelace sent ********");
  }

  @Test
  void contextOfACauseCountsToo() {
    Throwable thrown =
        new IllegalStateException("Sent " + WORD, failure("No", new Login("", WORD)));
    assertThat(Mishap.create().mask(thrown)).hasMessage("Sent ********");
  }

  @Test
  void pinIsMaskedOnlyAsAWholeWord() {
    assertThat(Mishap.create().mask(failure("4821 for order 748210", Map.of("pin", 4821))))
        .hasMessage("******** for order 748210");
  }

  @Test
  void lazyCollectionInAFieldIsNotLoaded() {
    AtomicInteger loads = new AtomicInteger();
    List<String> lazy =
        new AbstractList<>() {
          @Override
          public String get(int index) {
            return "";
          }

          @Override
          public int size() {
            return loads.incrementAndGet();
          }
        };
    assertThat(Mishap.create().mask(failure(WORD, new Bean(lazy)))).hasMessage("********");
    assertThat(loads).hasValue(0);
  }

  @Test
  void wrapperMayNameTheFieldWhoseValueItsCauseQuotes() {
    Throwable cause = new NumberFormatException("For input string: \"12a\"");
    assertThat(Mishap.create().mask(new IllegalStateException("Bad property 'card.pin'", cause)))
        .hasMessage("Bad property 'card.pin'")
        .hasRootCauseMessage("For input string: \"********\"");
    assertThat(Mishap.create().mask(new IllegalStateException("Bad property 'card.age'", cause)))
        .hasRootCauseMessage(cause.getMessage());
  }

  @Test
  void exemptNameIsNoSecretAnywhere() {
    String message =
        "#, nextPageToken=#, {\"next_page_token\": \"#\"}, --next-page-token #, value '#' for field 'page.nextPageToken'"
            .replace("#", MADE);
    Throwable thrown = failure(message, Map.of("nextPageToken", MADE));
    Http request =
        Http.JSON
            .with("Next-Page-Token", MADE)
            .with("Cookie", "nextPageToken=" + MADE)
            .query("nextPageToken=" + MADE);
    try (MDC.MDCCloseable entry = MDC.putCloseable("nextPageToken", MADE)) {
      exempting("sessionCount, nextPageToken").handle(thrown, request);
      assertThat(log.text()).contains(message).doesNotContain("********");
      log.clear();
      Mishap.create().handle(thrown, request);
      assertThat(log.text()).contains("********").doesNotContain(MADE);
    }
  }

  @Test
  void exemptionSparesNeitherALongerNameNorAKnownForm() {
    String jwt = "ey" + "JhbGciOiJIUzI1NiJ9.e30.c2ln";
    assertThat(
            exempting("token")
                .mask(new Exception("token=a1b2c3d4 access_token=" + MADE + " token=" + jwt)))
        .hasMessage("token=a1b2c3d4 access_token=******** token=********");
  }

  private static Mishap exempting(String names) {
    return Mishap.builder().set("mishap.mask.except", names).build();
  }
}
