package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.internal.classify.RuleSettings;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.settings.Assignment;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingSourcesTest {
  @TempDir Path folder;
  private Settings settings;

  /** Returns the warnings. */
  private String read(
      Map<String, String> builder, Map<String, String> system, Map<String, String> environment) {
    Properties properties = new Properties();
    properties.putAll(system);
    return Fixtures.standardErrorOf(
        () ->
            settings = new Settings(builder, properties, environment, getClass().getClassLoader()));
  }

  private String readFile(String text) throws IOException {
    Path file = Fixtures.write(folder.resolve("mishap.properties"), text);
    return read(Map.of("mishap.config", file.toString()), Map.of(), Map.of());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mishap",
        "mishap-api",
        "mishap-debug",
        "mishap-config",
        "mishap-editor",
        "mishap-application",
        "mishap-rule-engine",
        "mishap-code-review",
        "mishap-pages-variable"
      })
  void serviceOrLinkNamedLikeMishapSetsNothingAndIsSilent(String service) {
    Map<String, String> environment = new HashMap<>();
    String name = Assignment.variable(service);
    environment.put(name + "_SERVICE_HOST", "10.0.0.11");
    environment.put(name + "_SERVICE_PORT", "8080");
    environment.put(name + "_SERVICE_PORT_HTTP", "8080");
    environment.put(name + "_SERVICE_PORT_STATUS", "8081");
    environment.put(name + "_PORT", "tcp://10.0.0.11:8080");
    environment.put(name + "_PORT_8080_TCP", "tcp://10.0.0.11:8080");
    environment.put(name + "_PORT_8080_TCP_ADDR", "10.0.0.11");
    environment.put(name + "_PORT_53_UDP_PORT", "53");
    environment.put(name + "_PORT_53_UDP_PROTO", "udp");
    environment.put(name + "_NAME", "/web/" + service);
    environment.put(name + "_ENV_LOG_LEVEL", "verbose");
    assertThat(read(Map.of(), Map.of(), environment)).isEmpty();
    assertThat(settings.rules()).isEmpty();
    assertThat(settings.variables()).isEmpty();
    assertThat(settings.text(Setting.APPLICATION_NAME)).isEmpty();
  }

  @Test
  void besideAServiceSettingsStillCountAndTyposStillWarn() {
    Map<String, String> environment =
        Map.of(
            "MISHAP_PORT", "tcp://10.0.0.11:8080",
            "MISHAP_API_SERVICE_HOST", "10.0.0.12",
            "MISHAP_CRASH_SUPORT", "desk",
            "MISHAP_APPLICATION_NAME", "shop",
            "MISHAP_PAGES_VARIABLE_SERVICE_HOST", "help.example",
            "MISHAP_CODE_BAD_SERVICE_PORT_STATUS", "400");
    assertThat(read(Map.of(), Map.of(), environment))
        .hasLineCount(1)
        .contains("Did you mean MISHAP_CRASH_SUPPORT?");
    assertThat(settings.text(Setting.APPLICATION_NAME)).isEqualTo("shop");
    assertThat(settings.variables()).containsEntry("service_host", "help.example");
    assertThat(settings.rules()).hasSize(1);
  }

  @Test
  void flagGivenAsASystemPropertyWithNoValueIsOn() {
    Map<String, String> bare = Map.of("mishap.debug", "", "mishap.problems.strict", "");
    assertThat(read(Map.of("mishap.debug", ""), bare, Map.of())).isEmpty();
    assertThat(settings.flag(Setting.DEBUG)).isTrue();
    assertThat(settings.flag(Setting.PROBLEMS_STRICT)).isTrue();
  }

  @Test
  void everyFlagOfARuleAndNoOtherFieldIsOnWithNoValue() {
    for (String name : RuleSettings.FIELDS) {
      boolean flag = List.of("search-causes", "log", "trace").contains(name);
      for (Field field : Field.values()) {
        flag |= field.switches().stream().anyMatch(choice -> choice.name().equals(name));
      }
      read(Map.of(), Map.of("mishap.code.A." + name, ""), Map.of());
      assertThat(settings.rules().get(0).value()).as(name).isEqualTo(flag ? "true" : "");
    }
  }

  @Test
  void emptyValueSwitchesNothingOnFromAnyOtherSource() throws IOException {
    for (String line : List.of("mishap.debug=", "mishap.debug", "mishap.debug= # later")) {
      assertThat(readFile(line)).contains("mishap.debug has no value");
      assertThat(settings.flag(Setting.DEBUG)).isFalse();
    }
    read(Map.of("mishap.debug", ""), Map.of("mishap.debug", " "), Map.of("MISHAP_DEBUG", ""));
    assertThat(settings.flag(Setting.DEBUG)).isFalse();
    read(Map.of("mishap.debug", ""), Map.of(), Map.of("MISHAP_DEBUG", "\"\""));
    assertThat(settings.flag(Setting.DEBUG)).isFalse();
  }

  @Test
  void emptyNumberLeavesTheWeakerSourceInForce() {
    assertThat(read(Map.of(), Map.of("mishap.storm.cap", ""), Map.of("MISHAP_STORM_CAP", "\"7\"")))
        .contains("system property: mishap.storm.cap has no value");
    assertThat(settings.number(Setting.STORM_CAP)).isEqualTo(7);
  }

  private String valueOf(Setting setting) {
    return switch (setting) {
      case DEBUG -> String.valueOf(settings.flag(setting));
      case MASK_KEYS, LOG_SKIP -> settings.list(setting).toString();
      case MASK_PATTERN -> settings.patterns(setting).get(0).pattern();
      case HTTP_FORMATS -> settings.pairs(setting).toString();
      default -> settings.text(setting);
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "DEBUG|\"true\"|true",
        "DEBUG|'true'  # for now|true",
        "DEBUG|false // true|false",
        "PROFILE|“staging”|staging",
        "MASK_KEYS|iban, pesel # Poland|[iban, pesel]",
        "MASK_KEYS|[\"iban\", \"card number\"]|[iban, card number]",
        "MASK_KEYS|iban; pesel|[iban, pesel]",
        "LOG_SKIP|a.B c.D|[a.B, c.D]",
        "MASK_PATTERN|ACME-\\d{4}\\b|ACME-\\d{4}\\b",
        "MASK_PATTERN|ACME-\\\\d{4}|ACME-\\d{4}",
        "CRASH_FOLDER|C:\\temp\\new|C:\\temp\\new",
        "CRASH_FOLDER|C:\\users\\zoe\\|C:\\users\\zoe",
        "CRASH_FOLDER|\"C:\\Program Files\\shop\" # here|C:\\Program Files\\shop",
        "CRASH_FOLDER|\\\\server\\reports|\\\\server\\reports",
        "CRASH_FOLDER|C\\:\\\\temp\\\\caf\\u00e9|C:\\temp\\café",
        "CRASH_FOLDER|/builds/job #5|/builds/job #5",
        "CRASH_SUPPORT|See \\\\files\\help\\new.txt|See \\\\files\\help\\new.txt",
        "CRASH_SUPPORT|\\\"The desk\"|\"The desk\"",
        "HTTP_FORMATS|/api/*=json, feeds=xml; /site/**=html|{/api=json, /feeds=xml, /site=html}",
        "HTTP_FORMATS|*=json|{/=json}"
      })
  void valueIsReadAsItWasMeant(Setting setting, String typed, String meant) throws IOException {
    assertThat(readFile("// Ours\n" + setting.key() + "=" + typed + "\nmishap.storm.cap=7"))
        .isEmpty();
    assertThat(valueOf(setting).replaceFirst("\\\\$", "")).isEqualTo(meant);
    assertThat(settings.number(Setting.STORM_CAP)).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "APPLICATION_NAME|\"Shop\"|\"Shop\"|line 1: mishap.application.name is in quotes",
        "APPLICATION_NAME|Shop # ours|Shop # ours|seems to end in a comment",
        "APPLICATION_NAME|A~mishap.application.name=B|B|duplicate of line 1",
        "APPLICATION_NAME|A~mishap.applicationName=B|A|ignored as a duplicate",
        "HTTP_FORMATS|/api=json, /api=xml|{/api=xml}|duplicate path /api",
        "HTTP_FORMATS|/api=json, /api/*=xml|{/api=json}|duplicate path /api",
        "HTTP_FORMATS|*.json=json|{/*.json=json}|*.json, which will not match"
      })
  void doubtfulValueIsKeptWithAWarning(Setting setting, String typed, String kept, String warning)
      throws IOException {
    assertThat(readFile(setting.key() + "=" + typed.replace('~', '\n')))
        .contains("mishap.properties", warning);
    assertThat(valueOf(setting)).isEqualTo(kept);
  }
}
