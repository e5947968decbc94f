package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HttpException;
import dev.mishap.testing.LogCapture;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How presets fit among the rules. Their tables are tested with the real libraries elsewhere. */
class PresetsTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private static Mishap.Builder presets() {
    return Mishap.builder().set("mishap.presets", "Codes, database");
  }

  private static Throwable duplicate() {
    return new IllegalStateException("Cannot save", new SQLException("violates uk_email", "23505"));
  }

  private static String answer(Mishap.Builder builder, Throwable thrown) {
    Outcome outcome = builder.build().handle(thrown, Http.JSON);
    return outcome.status() + " " + outcome.code();
  }

  @Test
  void presetsAreOffByDefaultAndOnOneByOne() {
    assertThat(answer(Mishap.builder(), duplicate())).isEqualTo("500 null");
    assertThat(answer(Mishap.builder(), HttpException.notFound("x"))).isEqualTo("404 null");
    Mishap.Builder codes = Mishap.builder().set("mishap.presets", "codes");
    assertThat(answer(codes, duplicate())).isEqualTo("500 null");
    assertThat(answer(codes, HttpException.notFound("x"))).isEqualTo("404 NOT_FOUND");
  }

  @Test
  void aMisspeltPresetIsRefused() {
    assertThatThrownBy(() -> Mishap.builder().set("mishap.presets", "codes,databse").build())
        .hasMessageContaining("mishap.presets")
        .hasMessageContaining("Did you mean database?");
  }

  @Test
  void theTrailNamesThePresetAndTheLogKeepsWhatTheCallerIsNotTold() {
    List<Decision> trail = new ArrayList<>();
    Outcome outcome =
        presets()
            .push(
                Stage.RENDER,
                incident -> {
                  trail.addAll(incident.trail());
                  return Flow.CONTINUE;
                })
            .build()
            .handle(duplicate(), Http.JSON);
    assertThat(trail).contains(new Decision("status", "409", "the database preset"));
    assertThat(outcome.body()).doesNotContain("uk_email");
    assertThat(log.text()).contains("uk_email");
  }

  @Test
  void anotherStatusTurnsTheWholeRowOff() {
    assertThat(answer(presets().on(IllegalStateException.class, r -> r.status(422)), duplicate()))
        .isEqualTo("422 null");
    Outcome own =
        presets().build().handle(new BusinessException("TAKEN", "Taken", duplicate()), Http.JSON);
    assertThat(own.status() + " " + own.code() + " " + own.publicMessage())
        .isEqualTo("400 TAKEN Taken");
  }

  @Test
  void anExceptionWithAStatusIsNotReinterpretedByItsCause() {
    Outcome own = presets().build().handle(new HttpException(409, null, duplicate()), Http.JSON);
    assertThat(own.code() + " " + own.publicMessage()).isEqualTo("CONFLICT null");
  }

  @Test
  void aRuleForOneFieldLeavesTheOthersToThePreset() {
    assertThat(answer(presets().on(IllegalStateException.class, r -> r.code("MINE")), duplicate()))
        .isEqualTo("409 MINE");
  }

  @Test
  void aRuleForThePresetsCodeWinsOverThePresetAndTheFramework() {
    assertThat(answer(presets().set("mishap.code.DUPLICATE.status", "422"), duplicate()))
        .isEqualTo("422 DUPLICATE");
    Mishap.Builder gone = presets().onCode("NOT_FOUND", rule -> rule.status(410));
    assertThat(answer(gone, HttpException.notFound("x"))).isEqualTo("410 NOT_FOUND");
  }

  @Test
  void aCodeDoesNotGiveAwayTheStatusThatARuleHides() {
    Mishap.Builder hiding = presets().on(HttpException.class, rule -> rule.status(404));
    assertThat(answer(hiding, new HttpException(403, "x"))).isEqualTo("404 NOT_FOUND");
  }

  @Test
  void bugsAndFailuresThatOnlyARuleKnowsGetNoCode() {
    assertThat(answer(presets(), new IllegalStateException())).isEqualTo("500 null");
    Mishap.Builder files = presets().on(NoSuchFileException.class, rule -> rule.status(404));
    assertThat(answer(files, new NoSuchFileException("a"))).isEqualTo("404 null");
  }

  @Property(seed = "27", tries = 60)
  void everyStatusHasAValidCode(@ForAll @IntRange(min = 400, max = 499) int status) {
    assertThat(answer(presets().skip(HttpException.class), new HttpException(status, "x")))
        .matches(status + " [A-Z]+(_[A-Z]+)*");
  }
}
