package com.example.masking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Makes real libraries throw, and counts what masking lets through and what it hides in vain. */
@Tag("ci")
class RealMessagesTest {
  private static Databases databases;
  private static List<Case> tuning;

  @BeforeAll
  static void start() throws Exception {
    databases = new Databases();
    tuning = new TuningCases(databases).all();
  }

  @AfterAll
  static void stop() throws Exception {
    databases.close();
  }

  @Test
  void tuningCasesLeakOnlyWhereNothingTiesTheValueToASecretsName() {
    assertThat(Score.ofSecrets(tuning).wrong())
        .containsExactlyInAnyOrder(
            "postgresql, no number",
            "Hibernate, parameter",
            "Gson, no int",
            "Jackson, no quotes",
            "SnakeYAML, alias",
            "UUID",
            "picocli, slip",
            "JDK's client, key",
            "MariaDB, user in the address");
  }

  /** Spring's rejected value is masked for any field, and passwd is both a tool and a name. */
  @Test
  void harmlessTuningCasesStayButForTwo() {
    assertThat(Score.ofHarmless(tuning).wrong())
        .containsExactlyInAnyOrder("Spring's binder, no age", "ProcessBuilder, no secret");
  }

  @Test
  void retiredCasesGetNoWorse() {
    List<Case> cases = new RetiredCases(databases).all();
    assertThat(Score.ofSecrets(cases).wrong()).hasSizeLessThanOrEqualTo(24);
    assertThat(Score.ofHarmless(cases).wrong()).containsExactly("Spring, validation of a nickname");
  }

  @Test
  void docsGiveTheFiguresOfTheHeldOutCases() {
    List<Case> cases = new HeldOutCases(databases).all();
    assertThat(Fixtures.root().resolve("docs/secrets.md"))
        .content()
        .contains(
            "| Real libraries, with a secret " + Score.ofSecrets(cases).row(),
            "| Real libraries, harmless " + Score.ofHarmless(cases).row());
  }
}
