package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.internal.classify.RuleSettings;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.TextFiles;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.StringReader;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @TempDir Path folder;

  private Mishap.Builder with(String text) throws IOException {
    return Mishap.builder()
        .set("mishap.config", Fixtures.write(folder.resolve("mishap.properties"), text).toString());
  }

  @Test
  void sourcesWinInTheDocumentedOrder() throws IOException {
    List<String> keys =
        List.of(
            "application.name",
            "application.version",
            "crash.folder",
            "crash.support",
            "messages.language");
    IntFunction<String> file =
        count ->
            keys.subList(0, count).stream()
                .map(key -> "mishap." + key + "=" + count + "\n")
                .collect(Collectors.joining());
    Fixtures.write(folder.resolve("mishap.properties"), file.apply(5) + "mishap.profile=dev");
    Fixtures.write(folder.resolve("mishap-dev.properties"), file.apply(4));
    Properties system = new Properties();
    system.load(new StringReader(file.apply(2)));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      Settings settings =
          new Settings(
              Map.of("mishap.application.name", "1"),
              system,
              Map.of(
                  "MISHAP_APPLICATION_NAME",
                  "3",
                  "MISHAP_APPLICATION_VERSION",
                  "3",
                  "MISHAP_CRASH_FOLDER",
                  "3"),
              loader);
      assertThat(
              Stream.of(
                      Setting.APPLICATION_NAME,
                      Setting.APPLICATION_VERSION,
                      Setting.CRASH_FOLDER,
                      Setting.CRASH_SUPPORT,
                      Setting.MESSAGES_LANGUAGE)
                  .map(settings::text))
          .containsExactly("1", "2", "3", "4", "5");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mishap.debgu=true|Did you mean mishap.debug?",
        "mishap.debug=perhaps|expected true or false",
        "mishap.exit.on=fatl|Did you mean fatal?",
        "mishap.rule.a.B.staus=404|Did you mean mishap.rule.a.B.status?",
        "mishap.rule.a.B.status=200|not from 400 to 599"
      })
  void wrongLineIsRefusedWithItsFileAndKey(String line, String advice) {
    assertThatThrownBy(() -> with(line).build())
        .hasMessageContainingAll(
            folder.resolve("mishap.properties").toString(),
            line.substring(0, line.indexOf('=')),
            advice);
  }

  @Test
  void strayVariableOnlyWarnsAndRulesComeFromVariablesToo() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Dying.class)
            .env("MISHAP_DEBGU", "1")
            .env("MISHAP_DEBUG", "")
            .env("MISHAP_EXIT_ON", "any")
            .env("MISHAP_RULE_JAVA_LANG_ILLEGALSTATEEXCEPTION_EXIT_CODE", "9")
            .run("thread");
    assertThat(result.err())
        .startsWith(
            "Mishap: environment: MISHAP_DEBGU is not a setting. Did you mean MISHAP_DEBUG?");
    assertThat(result.exitCode()).isEqualTo(9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "BOM", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void filesGiveTheSameResultHoweverTheyWereSaved(String saved) throws IOException {
    Function<String, byte[]> save =
        text ->
            saved.equals("BOM")
                ? ("\ufeff" + text).getBytes(UTF_8)
                : text.replace("\n", " \t\r\n").getBytes(Charset.forName(saved));
    Path settings =
        Files.write(
            folder.resolve("a.properties"),
            save.apply(
                "mishap.rule.java.io.IOException.status=404\nmishap.rule.java.io.IOException.code=A\nmishap.rule.absent.Type.retry=yes\nmishap.code.A.expose-message = TRUE\n"));
    Files.write(
        folder.resolve("mishap-messages.properties"), save.apply("A.title=Déjà vu à 5 €\n"));
    Outcome outcome =
        Mishap.builder()
            .set("mishap.config", settings.toString())
            .set("mishap.messages.folder", folder.toString())
            .build()
            .handle(new EOFException("Shown"), Http.TEXT);
    assertThat(outcome.body()).startsWith("404 Déjà vu à 5 €\nShown\n");
  }

  @Test
  void referenceTableHasEverySettingWithItsDefault() throws IOException {
    String page = Files.readString(Fixtures.root().resolve("docs/settings.md"));
    assertThat(
            page.lines()
                .filter(line -> line.startsWith("| `mishap.") && !line.contains("<"))
                .map(
                    line ->
                        line.substring(0, line.indexOf('|', line.indexOf('|', 1) + 1))
                            .replace("`", "")
                            .strip()))
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(Setting.values())
                .map(setting -> ("| " + setting.key() + " | " + setting.fallback()).strip())
                .toList());
    assertThat(page)
        .contains(RuleSettings.FIELDS.stream().map(field -> "`" + field + "`").toList());
  }

  @Test
  void strayByteGarblesNothingElse() throws IOException {
    assertThat(
            TextFiles.read(
                new ByteArrayInputStream(new byte[] {(byte) 0xc3, (byte) 0xa9, (byte) 0xe9, 'x'}),
                9))
        .isEqualTo("ééx");
  }
}
