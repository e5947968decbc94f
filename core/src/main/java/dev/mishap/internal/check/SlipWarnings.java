package dev.mishap.internal.check;

import dev.mishap.internal.classify.RuleBook;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.report.LogHandler;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.text.FirstSight;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.TimedCall;
import java.io.IOException;
import java.util.List;
import org.slf4j.event.Level;

/**
 * Runs each check once, after the first failure that it concerns, so that a start pays nothing for
 * it. Thread-safe.
 */
public final class SlipWarnings {
  private final FirstSight checks = new FirstSight();
  private final FirstSight codes = new FirstSight();
  private final Settings settings;
  private final RuleBook rules;
  private final ClassLoader loader;
  private final boolean hasStore;
  private final LogHandler log;

  public SlipWarnings(
      Settings settings, RuleBook rules, ClassLoader loader, boolean hasStore, LogHandler log) {
    this.settings = settings;
    this.rules = rules;
    this.loader = loader;
    this.hasStore = hasStore;
    this.log = log;
  }

  /** Checks what this failure is the first to concern. A full heap must not be burdened further. */
  public void after(IncidentState incident) {
    if (incident.facts().dryRun() || Causes.isFatal(incident.exception())) {
      return;
    }
    check(incident.portHas(Port.Trait.SPEAKS_HTTP));
    String code = incident.code();
    String other = code != null && codes.of(code) ? rules.misspeltCode(code) : null;
    if (other != null) {
      String warning =
          "There is a rule for the code "
              + other
              + ", but none for this failure's. Did you mean "
              + code
              + "?";
      log.sayInTime(Level.WARN, Text.line(warning), false);
    }
  }

  /** Checks the settings, and the pages if asked to, unless that has been done. */
  public void check(boolean pages) {
    boolean checksSettings = checks.of("settings");
    boolean checksPages = pages && checks.of("pages");
    if ((checksSettings || checksPages) && !log.blocked()) {
      new Checks(checksSettings, checksPages).await(log.patience());
    }
  }

  /** A large class path or a slow disk may take longer than a failure should wait. */
  private final class Checks extends TimedCall {
    private final boolean checksSettings;
    private final boolean checksPages;

    Checks(boolean checksSettings, boolean checksPages) {
      this.checksSettings = checksSettings;
      this.checksPages = checksPages;
    }

    @Override
    protected void call() {
      ClassNames classes = new ClassNames(loader, new ClassPath(loader));
      try {
        if (checksSettings) {
          warn(new SettingsCheck(settings, classes).run(rules.classesInSettings(), hasStore));
          warn(new FileNamesCheck(settings, classes).run());
        }
        if (checksPages) {
          warn(new PagesCheck(settings, classes).run());
        }
      } catch (IOException | RuntimeException e) {
        warn(List.of("Mishap could not check its settings and pages: " + e));
      }
    }

    private void warn(List<String> warnings) {
      for (String warning : warnings) {
        log.warn(Text.line(warning));
      }
    }
  }
}
