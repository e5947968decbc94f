package dev.mishap.internal.check;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.text.PageDeclarations;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.text.TextFiles;
import dev.mishap.internal.text.UserFiles;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Finds the error pages that no failure can choose, and the sets that have no page. */
final class PagesCheck {
  private static final String ENDINGS = "x?html?|mustache|hbs|ftlh?|jsp";
  private static final Pattern TEMPLATE = Pattern.compile("(?i).*\\.(" + ENDINGS + ")(\\.txt)?");
  private static final Pattern CHOSEN_BY_STATUS = Pattern.compile("[45](\\d\\d|xx)|layout");

  private final Settings settings;
  private final ClassNames classes;

  PagesCheck(Settings settings, ClassNames classes) {
    this.settings = settings;
    this.classes = classes;
  }

  /** Returns the paths of the files in the folder of pages and on the class path. */
  static Set<String> files(Settings settings, ClassPath classPath) throws IOException {
    Set<String> files = classPath.filesUnder(UserFiles.PAGES);
    if (!settings.text(Setting.PAGES_FOLDER).isEmpty()) {
      files.addAll(ClassPath.filesUnder(new File(settings.text(Setting.PAGES_FOLDER))));
    }
    return files;
  }

  List<String> run() throws IOException {
    List<String> warnings = new ArrayList<>();
    List<String> pages =
        files(settings, classes.classPath()).stream().filter(TEMPLATE.asMatchPredicate()).toList();
    Set<String> included = included(pages);
    Set<String> folders = new TreeSet<>();
    for (String page : pages) {
      String folder = page.substring(0, page.lastIndexOf('/') + 1);
      String name = page.substring(folder.length());
      String stem = name.replaceFirst("(?i)(\\.(" + ENDINGS + "|txt))+$", "");
      boolean known =
          CHOSEN_BY_STATUS.matcher(stem).matches()
              || included.contains(stem)
              || (stem.matches("(.*\\.)?\\p{Lu}.*") && classes.isException(stem));
      // A file such as 404.mustache beside 404.html may be what that is built from.
      if (!known || !pages.contains(folder + stem + ".html")) {
        warnings.add(
            "The error page "
                + page
                + " is never used. "
                + (known ? "Did you mean " + stem + ".html?" : advice(stem)));
      }
      folders.add(folder);
    }
    for (String file : classes.classPath().filesUnder("mishap/")) {
      if (file.endsWith(".html") && !("mishap/" + file).startsWith(UserFiles.PAGES)) {
        warnings.add(
            "The page mishap/" + file + " is never used. Move it to " + UserFiles.PAGES + ".");
      }
    }
    for (String set : new TreeSet<>(settings.pairs(Setting.PAGES_SETS).values())) {
      String folder = String.join("/", Text.split(set, '/')) + "/";
      // A jar need not list its folders, and then no page at all is seen.
      if (!folder.equals("/")
          && !pages.isEmpty()
          && pages.stream().noneMatch(page -> page.startsWith(folder))) {
        warnings.add(
            settings
                .source(Setting.PAGES_SETS)
                .warning(
                    "names "
                        + set
                        + ", but no page is in such a folder."
                        + Spelling.advice(set, folders).replace("/?", "?")));
      }
    }
    return warnings;
  }

  /** Returns the names, without folder or ending, of the files that any page includes. */
  private Set<String> included(List<String> pages) {
    UserFiles files =
        new UserFiles(settings.text(Setting.PAGES_FOLDER), classes.loader(), UserFiles.PAGES);
    Set<String> names = new HashSet<>();
    for (String page : pages) {
      try {
        URL file = files.find(page);
        byte[] bytes =
            file == null ? new byte[0] : TextFiles.bytes(file, settings.number(Setting.LIMIT_PAGE));
        for (String partial : new PageDeclarations(TextFiles.decode(bytes)).partials()) {
          names.add(partial.replaceAll("^.*/|\\.html$", ""));
        }
      } catch (IOException e) {
        // The failure that chooses this page reports that it is broken.
      }
    }
    return names;
  }

  private String advice(String stem) throws IOException {
    String lower = stem.toLowerCase(Locale.ROOT);
    String status =
        lower.replaceFirst(".*?(?<!\\d)([45]\\d\\d|[45](?=\\d?[x_*]))(?!\\d\\d).*", "$1");
    if (status.matches("[45](\\d\\d)?")) {
      return "Did you mean " + status + (status.length() == 1 ? "xx" : "") + ".html?";
    }
    if (Spelling.isNear(stem, "layout")) {
      return "Did you mean layout.html?";
    }
    // A page called "error" is meant for all failures, and not for java.lang.Error.
    return classes.exceptionsLike(stem).stream()
        .map(type -> stem.contains(".") ? type : type.replaceFirst(".*[.$]", ""))
        .filter(name -> name.matches(".+\\p{Lu}.*"))
        .findFirst()
        .map(name -> "Did you mean " + name + ".html?")
        .orElse(
            "Name it after a status, as in 404.html or 5xx.html, or after an exception's class.");
  }
}
