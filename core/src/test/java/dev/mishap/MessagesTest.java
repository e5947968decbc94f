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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "We can''t find ''{id}''|We can't find '7'",
        "L''\\u00e9tat d''{id}|L'état d'7",
        "Neither '' nor \\'\\'x|Neither '' nor ''x",
        "Order { id } or #{id}, #shop|Order 7 or #7, #shop",
        "See C:\\Users\\new\\tmp|See C:\\Users\\new\\tmp",
        "Order \\ ~   {id}|Order 7",
        "Gone~\ufeffGONE.title=Joined|Gone"
      })
  void messageIsReadAsItWasMeant(String typed, String shown) throws IOException {
    Fixtures.write(
        folder.resolve("mishap-messages_de.properties"), "GONE.detail=" + typed.replace('~', '\n'));
    assertThat(answer("de", 7).publicMessage()).isEqualTo(shown);
    assertThat(log.text()).doesNotContain("message file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "\"Gone\"|\"Gone\"|line 1: GONE.detail is in quotes",
        "Gone # for good|Gone # for good|seems to end in a comment",
        "Order {0}|Order {0}|has the placeholder {0}",
        "Order %s|Order %s|has the placeholder %s",
        "First~GONE.detail=Second|Second|line 2: GONE.detail is a duplicate of line 1",
        "Gone~GONE.titel=Sold|Gone|line 2: GONE.titel is ignored"
      })
  void doubtfulMessageIsUsedAndReportedOnce(String typed, String shown, String warning)
      throws IOException {
    Fixtures.write(
        folder.resolve("mishap-messages_de.properties"), "GONE.detail=" + typed.replace('~', '\n'));
    answer("de", 7);
    assertThat(answer("de", 7).publicMessage()).isEqualTo(shown);
    assertThat(log.text()).contains(warning);
    assertThat(log.messages()).filteredOn(message -> message.contains("_de.properties")).hasSize(1);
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
