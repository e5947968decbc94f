package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.exception.BusinessException;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The texts of a message file that belong to no error code. */
class StatusTextsTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  @BeforeEach
  void write() throws IOException {
    Fixtures.write(
        folder.resolve("mishap-messages.properties"),
        """
        404.title=Nothing here
        404.detail=Try the search
        500.detail=Sorry
        ONLY.ENGLISH.title=Only English
        """);
    Fixtures.write(
        folder.resolve("mishap-messages_de.properties"),
        """
        404.title=Nicht gefunden
        404.detail=Diese Seite gibt es nicht.
        4xx.title=Ungültige Anfrage
        503.title=Pause <b>
        GONE.detail=Ausverkauft
        field.required=fehlt
        page.server-error=Bei uns ist etwas schiefgegangen.
        page.client-error=Das ging nicht.
        page.reference=Bitte nennen Sie uns diese Kennung:
        text.code=Fehlercode:
        text.reference=Kennung:
        """);
  }

  private Outcome answer(Consumer<Rule<Throwable>> rule, Throwable thrown, Channel channel) {
    return Mishap.builder()
        .set("mishap.messages.folder", folder.toString())
        .set("mishap.crash.folder", folder.toString())
        .on(Throwable.class, rule)
        .build()
        .handle(thrown, channel);
  }

  private Outcome inGerman(Consumer<Rule<Throwable>> rule, Http request) {
    return answer(rule, new IOException(), request.with("Accept-Language", "de-AT, en;q=0.5"));
  }

  private static String words(Outcome page) {
    return page.body()
        .replaceAll("(?s)<style>.*</style>|<[^>]*>", " ")
        .replace(page.id(), "ID")
        .replaceAll("\\s+", " ")
        .strip();
  }

  @Test
  void pageIsWhollyInTheReadersLanguage() {
    Outcome notFound = inGerman(rule -> rule.status(404), Http.HTML);
    assertThat(words(notFound))
        .isEqualTo(
            "Nicht gefunden 404 Nicht gefunden Diese Seite gibt es nicht. Bitte nennen Sie uns diese Kennung: ID");
    assertThat(notFound.body()).contains("<html lang=\"de\">").doesNotContain("lang=\"en\"");
    assertThat(notFound.headers()).containsEntry("Content-Language", "de");
    assertThat(words(inGerman(rule -> rule.status(405), Http.HTML)))
        .contains("405 Ungültige Anfrage Das ging nicht.");
    assertThat(words(inGerman(rule -> rule.status(503), Http.HTML)))
        .contains("503 Pause &lt;b&gt; Bei uns ist etwas schiefgegangen.");
    assertThat(log.text()).doesNotContain("WARN", "Ungültig");
  }

  @Test
  void whatIsLeftInEnglishIsMarkedAsSuch() {
    assertThat(inGerman(rule -> rule.status(502), Http.HTML).body())
        .contains("<html lang=\"de\">", "<h1 lang=\"en\">Bad Gateway</h1>", "<p>Bei uns");
    assertThat(inGerman(rule -> rule.status(502), Http.JSON).headers())
        .doesNotContainKey("Content-Language");
  }

  @Test
  void plainTextAndFieldErrorsAreTranslatedToo() {
    Outcome outcome =
        inGerman(
            rule ->
                rule.status(400)
                    .code("GONE")
                    .fieldErrors(
                        List.of(new FieldError("a", "is required"), new FieldError("b", "is odd")),
                        List.of("required", "")),
            Http.TEXT);
    assertThat(outcome.body().replace(outcome.id(), "ID"))
        .isEqualTo(
            """
            400 Ungültige Anfrage
            Ausverkauft
              a: fehlt
              b: is odd
            Fehlercode: GONE
            Kennung: ID
            """);
  }

  @Test
  void misspeltKeyOfAFieldErrorIsWarnedOfWhenThatErrorOccurs() throws IOException {
    Fixtures.write(folder.resolve("mishap-messages_de.properties"), "field.requierd=fehlt");
    inGerman(
        rule ->
            rule.status(400).fieldErrors(List.of(new FieldError("a", "b")), List.of("required")),
        Http.JSON);
    assertThat(log.text()).containsOnlyOnce("Did you mean field.required?");
  }

  @Test
  void textUnderACodeWinsInAnyLanguage() {
    assertThat(inGerman(rule -> rule.status(404).code("ONLY.ENGLISH"), Http.JSON).title())
        .isEqualTo("Only English");
  }

  @Test
  void failuresOwnTextGivesWayOnlyToATranslation() {
    Throwable thrown = new HttpException(404, "No order 7");
    assertThat(answer(rule -> {}, thrown, Http.TEXT).body())
        .startsWith("404 Nothing here\nNo order 7\n");
    assertThat(answer(rule -> rule.title("No order"), thrown, Http.TEXT).title())
        .isEqualTo("No order");
    assertThat(answer(rule -> {}, thrown, Http.TEXT.with("Accept-Language", "de")).body())
        .startsWith("404 Nicht gefunden\nDiese Seite gibt es nicht.\n");
  }

  @Test
  void commandShowsATitleBesideTheMessageAndABugAsItIs() {
    Channel command = Channel.of(Channel.Kind.CLI, "show");
    Throwable missing = new NoSuchFileException("a.csv");
    assertThat(answer(rule -> rule.status(404), missing, command).body())
        .startsWith("error: Nothing here: a.csv\n");
    assertThat(answer(rule -> rule.status(409).title("No file"), missing, command).body())
        .startsWith("error: No file: a.csv\n");
    assertThat(answer(rule -> rule.status(409).title("No file"), new IOException(), command).body())
        .startsWith("error: No file\n");
    assertThat(answer(rule -> {}, new BusinessException("ONLY.ENGLISH", "Why"), command).body())
        .startsWith("error: Why [ONLY.ENGLISH]\ntitle: Only English\n");
    assertThat(answer(rule -> {}, new IOException("Disk"), command).body())
        .startsWith("error: IOException: Disk\n");
  }
}
