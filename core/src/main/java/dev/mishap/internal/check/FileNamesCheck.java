package dev.mishap.internal.check;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.classify.MessageFiles;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.text.UserFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the files that are named almost as a settings file or a message file is. */
final class FileNamesCheck {
  /** The middle is a profile or a language. */
  private static final String LIKE_OURS =
      "(?i)mishap(?<messages>[-_.]?mes+ages?)?(?:[-_.](?<middle>[^.]+))??"
          + "\\.(?:propert\\w*|ya?ml)(?:\\.txt|\\.properties)?";

  private final List<String> warnings = new ArrayList<>();
  private final Settings settings;
  private final ClassNames classes;

  FileNamesCheck(Settings settings, ClassNames classes) {
    this.settings = settings;
    this.classes = classes;
  }

  List<String> run() throws IOException {
    Set<String> names = classes.classPath().topFiles();
    String folder = settings.text(Setting.MESSAGES_FOLDER);
    List<String> inFolder = new UserFiles(folder, classes.loader(), "").namesInFolder();
    names.addAll(inFolder);
    for (String name : names) {
      if (Text.fold(name).startsWith("mishap")) {
        check(name);
      }
    }
    // A folder without any file of Mishap's may hold a resource bundle under its usual name.
    boolean hasOurs = String.join("/", inFolder).contains("mishap");
    for (String name : inFolder) {
      if (!hasOurs && name.matches("messages?(_.+)?\\.properties")) {
        warnNeverRead(name, name.replaceFirst("messages?", "mishap-messages"));
      }
    }
    return warnings;
  }

  private void check(String name) {
    Matcher parts = Pattern.compile(LIKE_OURS).matcher(name);
    if (!parts.matches() || settings.text(Setting.CONFIG).endsWith(name)) {
      return;
    }
    String middle = requireNonNullElse(parts.group("middle"), "");
    if (parts.group("messages") == null) {
      String meant = "mishap" + (middle.isEmpty() ? "" : "-" + middle) + ".properties";
      if (!name.equals(meant)) {
        warnNeverRead(name, meant);
      }
    } else if (!middle.isEmpty() && !LanguageNames.isTag(middle)) {
      warnNeverRead(
          name,
          MessageFiles.usualName(
              requireNonNullElse(LanguageNames.meantBy(middle), "<language tag>")));
    } else {
      String tag = middle.isEmpty() ? "" : Languages.parse(middle).toLanguageTag();
      if (!isReadFor(tag, name)) {
        warnNeverRead(name, MessageFiles.usualName(tag));
      }
    }
  }

  /** A language may have several codes, such as he and iw, and its file may have any of them. */
  private boolean isReadFor(String tag, String name) {
    MessageFiles files = new MessageFiles(settings, classes.loader());
    String language = tag.split("-", 2)[0];
    for (String code : Languages.codes(language)) {
      if (files.names(code + tag.substring(language.length())).contains(name)) {
        return true;
      }
    }
    return false;
  }

  private void warnNeverRead(String name, String meant) {
    warnings.add("The file " + name + " is never read. Did you mean " + meant + "?");
  }
}
