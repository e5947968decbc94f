package dev.mishap.internal.check;

import dev.mishap.internal.settings.Assignment;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the settings whose value is well formed, but names something that is not there. */
final class SettingsCheck {
  private final List<String> warnings = new ArrayList<>();
  private final Settings settings;
  private final ClassNames classes;

  SettingsCheck(Settings settings, ClassNames classes) {
    this.settings = settings;
    this.classes = classes;
  }

  /** Takes the classes that rules name, each with an assignment that names it. */
  List<String> run(Map<String, Assignment> ruled, boolean hasStore) throws IOException {
    for (Map.Entry<String, Assignment> rule : ruled.entrySet()) {
      Assignment assignment = rule.getValue();
      warn(
          assignment,
          rule.getKey(),
          classes.faultOfException(rule.getKey(), assignment.isVariable()));
    }
    for (String name : settings.list(Setting.LOG_SKIP)) {
      warn(Setting.LOG_SKIP, name, classes.faultOfException(name, false));
    }
    checkApplicationPackages();
    for (String name : settings.list(Setting.PROBLEMS_IGNORE)) {
      // Of a pattern, only the packages before its first wildcard must exist.
      int wildcard = name.indexOf('*');
      int end = wildcard < 0 ? name.length() : name.lastIndexOf('.', wildcard);
      warn(
          Setting.PROBLEMS_IGNORE,
          name,
          end < 0 ? null : classes.faultOfPackage(name.substring(0, end), false));
    }
    for (String root : settings.list(Setting.SOURCE_ROOTS)) {
      if (settings.flag(Setting.DEBUG) && !new File(root).exists()) {
        warn(Setting.SOURCE_ROOTS, root, "but there is no " + new File(root).getAbsolutePath());
      }
    }
    checkLanguage();
    checkProfile();
    if (!hasStore && settings.flag(Setting.INBOX_ENABLED)) {
      checkInbox();
    }
    return warnings;
  }

  /** If none of them exists, no frame counts as the application's. */
  private void checkApplicationPackages() throws IOException {
    List<String> names = settings.list(Setting.APPLICATION_PACKAGES);
    boolean any = false;
    for (String name : names) {
      any |= classes.isPackage(name);
    }
    for (String name : names) {
      warn(Setting.APPLICATION_PACKAGES, name, classes.faultOfPackage(name, !any));
    }
  }

  private void checkLanguage() {
    String tag = settings.text(Setting.MESSAGES_LANGUAGE);
    if (settings.isGiven(Setting.MESSAGES_LANGUAGE)
        && !tag.isEmpty()
        && !LanguageNames.isTag(tag)) {
      String meant = LanguageNames.meantBy(tag);
      warn(
          Setting.MESSAGES_LANGUAGE,
          tag,
          "which is no language tag. "
              + (meant == null ? "Write one such as de or pt-BR." : "Did you mean " + meant + "?"));
    }
  }

  private void checkProfile() throws IOException {
    String profile = settings.text(Setting.PROFILE);
    if (profile.isEmpty() || settings.hasProfileFile()) {
      return;
    }
    List<String> profiles = new ArrayList<>();
    for (String page : PagesCheck.files(settings, classes.classPath())) {
      List<String> parts = Text.split(page, '/');
      profiles.addAll(parts.subList(0, parts.size() - 1));
    }
    if (profiles.contains(profile)) {
      return;
    }
    Set<String> files = classes.classPath().topFiles();
    if (settings.isGiven(Setting.CONFIG)) {
      String[] beside =
          new File(settings.text(Setting.CONFIG)).getAbsoluteFile().getParentFile().list();
      files.addAll(beside == null ? List.of() : List.of(beside));
    }
    for (String file : files) {
      if (file.matches("mishap-(?!messages).+\\.properties")) {
        profiles.add(file.substring("mishap-".length(), file.lastIndexOf('.')));
      }
    }
    warn(
        Setting.PROFILE,
        profile,
        "but there is no mishap-"
            + profile
            + ".properties, and no folder of pages with that name."
            + Spelling.advice(profile, profiles));
  }

  private void checkInbox() {
    for (Setting setting : Setting.values()) {
      if (setting.key().startsWith("mishap.inbox.") && settings.isGiven(setting)) {
        warnings.add(
            settings
                .source(setting)
                .warning(
                    "has no effect, as this Mishap has no inbox. Add the artifact mishap-inbox, and"
                        + " outside Spring Boot add an Inbox to the builder."));
        return;
      }
    }
  }

  private void warn(Setting setting, String name, @Nullable String fault) {
    warn(settings.source(setting), name, fault);
  }

  private void warn(Assignment assignment, String name, @Nullable String fault) {
    if (fault != null) {
      warnings.add(assignment.warning("names " + Text.cut(name, 199) + ", " + fault));
    }
  }
}
