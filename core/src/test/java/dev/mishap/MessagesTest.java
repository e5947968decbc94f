package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.BusinessException;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;
  private Mishap mishap;

  @BeforeEach
  void write() throws IOException {
    Fixtures.write(
        folder.resolve("mishap-messages.properties"),
        "GONE.title=Sold out\nGONE.detail=Order {id} is gone");
    Fixtures.write(
        folder.resolve("mishap-messages_fr.properties"),
        "GONE.title=Épuisé\nGONE.detail=L'article {id} n'existe plus {unknown} {");
    Fixtures.write(
        folder.resolve("mishap-messages_fr_CA.properties"), "GONE.detail=Plus d'article {id}");
    Fixtures.write(folder.resolve("mishap-messages_it.properties"), "GONE.detail=\\u12");
    mishap = Mishap.builder().set("mishap.messages.folder", folder.toString()).build();
  }

  private Outcome answer(String languages, Object id) {
    return mishap.handle(
        new BusinessException("GONE", "Untranslated {id}").withContext("id", id),
        Http.JSON.with("Accept-Language", languages));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "fr-BE|fr|L'article 7 n'existe plus {unknown} {",
        "de, fr;q=0.5, en;q=0.1|fr|L'article 7 n'existe plus {unknown} {",
        "fr-CA|fr-CA|Plus d'article 7",
        "en-GB, fr|en|Order 7 is gone",
        "fr;q=0|en|Order 7 is gone",
        "../x|en|Order 7 is gone"
      })
  void languageFollowsTheHeaderAndTheLogStaysUntranslated(
      String header, String language, String detail) {
    Outcome outcome = answer(header, 7);
    assertThat(Http.json(outcome).get("detail").asText()).isEqualTo(detail);
    assertThat(outcome.headers())
        .containsEntry("Content-Language", language)
        .containsEntry("Vary", "Accept, Accept-Language");
    assertThat(log.only().getFormattedMessage()).contains("Untranslated {id}");
  }

  @Test
  void valueIsNeverAPattern() {
    assertThat(answer("en", "{id} $1 %s '{0}'").body()).contains("Order {id} $1 %s '{0}' is gone");
  }

  @Test
  void brokenFileIsReportedOnceAndPassedOver() {
    answer("it", 7);
    assertThat(answer("it", 7).body()).contains("Order 7 is gone");
    assertThat(log.messages())
        .filteredOn(message -> message.contains("mishap-messages_it.properties"))
        .hasSize(1);
  }

  @Test
  void consoleFollowsTheLocale() throws Exception {
    assertThat(
            new ChildJvm(Command.class)
                .option("-Duser.language=fr", "-Duser.country=FR")
                .env("MISHAP_MESSAGES_FOLDER", folder.toString())
                .run()
                .out())
        .startsWith("error: L'article 7");
  }

  static class Command {
    public static void main(String[] args) {
      System.out.print(
          Mishap.create()
              .handle(
                  new BusinessException("GONE", "x").withContext("id", 7),
                  Channel.of(Channel.Kind.CLI, "shop"))
              .body());
    }
  }
}
