package dev.mishap.internal.render;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Sentence;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.FileWarning;
import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.PageFiles;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.text.UserFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers with the application's own HTML page, or the built-in one. */
public final class PageRenderer {
  private final Settings settings;
  private final ClassLoader loader;
  private @Nullable Pages pages;

  public PageRenderer(Settings settings, ClassLoader loader) {
    this.settings = settings;
    this.loader = loader;
  }

  /** Returns the path of the application's own view, or null. */
  public @Nullable String forward(IncidentState incident) {
    String forward =
        requireNonNullElse(
            incident.decisions().text(Field.FORWARD), settings.text(Setting.PAGES_FORWARD));
    return forward.isEmpty() ? null : forward;
  }

  public String page(IncidentState incident) {
    Map<String, @Nullable Object> model = new HashMap<>(settings.variables());
    model.putAll(ProblemDocument.of(incident));
    model.put("id", incident.id());
    model.put("basePath", incident.facts().basePath());
    model.put("language", requireNonNullElse(incident.language(), "en"));
    model.put("serverError", incident.status() >= 500);
    model.put("hasErrors", model.containsKey("errors"));
    Pages own = pages();
    String page = null;
    try {
      page = own.render(sets(incident), names(incident), model);
    } catch (Throwable e) {
      incident.fault("the error page", e);
    }
    own.takeDoubts(
        (file, doubt) -> incident.fault("the error page " + file, new FileWarning(doubt)));
    return page != null ? page : own.builtIn(withSentences(model, incident));
  }

  /** What no message file has translated is marked as English, for screen readers. */
  private static Map<String, @Nullable Object> withSentences(
      Map<String, @Nullable Object> model, IncidentState incident) {
    Sentence apology = incident.status() >= 500 ? Sentence.SERVER_ERROR : Sentence.CLIENT_ERROR;
    model.put("englishTitle", incident.language() != null && !incident.hasOwnTitle());
    model.put("apology", apology.toReaderOf(incident));
    model.put("englishApology", !incident.words().containsKey(apology.key()));
    model.put("reference", Sentence.QUOTE_REFERENCE.toReaderOf(incident));
    model.put("englishReference", !incident.words().containsKey(Sentence.QUOTE_REFERENCE.key()));
    return model;
  }

  /** The folders to look in, the most specific first. */
  private List<String> sets(IncidentState incident) {
    String prefix = Headers.byPrefix(settings.pairs(Setting.PAGES_SETS), incident.facts().path());
    String profile = settings.text(Setting.PROFILE);
    List<String> sets = new ArrayList<>();
    // The class path finds nothing under a name with a slash too many.
    String folder = prefix == null ? "" : String.join("/", Text.split(prefix, '/'));
    for (String set : folder.isEmpty() ? List.of("") : List.of(folder + "/", "")) {
      if (!profile.isEmpty()) {
        sets.add(set + profile + "/");
      }
      sets.add(set);
    }
    return sets;
  }

  private static List<String> names(IncidentState incident) {
    List<String> names = new ArrayList<>();
    for (Class<?> type = incident.exception().getClass();
        type != Object.class;
        type = type.getSuperclass()) {
      names.add(type.getName());
      names.add(
          type.getName()
              .substring(
                  Math.max(type.getName().lastIndexOf('.'), type.getName().lastIndexOf('$')) + 1));
    }
    names.add(Integer.toString(incident.status()));
    names.add(incident.status() / 100 + "xx");
    return names;
  }

  /** Made on first use, because it loads the template library. */
  private synchronized Pages pages() {
    if (pages == null) {
      UserFiles files = new UserFiles(settings.text(Setting.PAGES_FOLDER), loader, UserFiles.PAGES);
      Locale language = Languages.parse(settings.text(Setting.MESSAGES_LANGUAGE));
      pages = new Pages(new PageFiles(files, settings.number(Setting.LIMIT_PAGE), language));
    }
    return pages;
  }
}
