package dev.mishap.internal.render;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.mishap.internal.settings.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the names in a page that have no value, which the template library leaves empty. */
final class PageVariables implements Mustache.Visitor {
  /** What a page may use though one failure lacks it, with the members of a field error. */
  private static final List<String> STANDARD =
      List.of("detail", "code", "errors", "traceId", "content", "field", "this");

  /** What Spring Boot's error pages, and people's guesses, call Mishap's variables. */
  private static final Map<String, String> OTHER_NAMES =
      Map.of("message", "detail", "error", "title", "incident", "id", "incidentId", "id");

  private final List<String> doubts = new ArrayList<>();
  private final Set<String> known = new HashSet<>(STANDARD);
  private final Set<String> included = new HashSet<>();

  private PageVariables() {}

  /** Returns what is wrong with each such name. */
  static List<String> doubts(Template page, Set<String> given) {
    PageVariables visitor = new PageVariables();
    visitor.known.addAll(given);
    page.visit(visitor);
    return visitor.doubts;
  }

  @Override
  public void visitVariable(String name) {
    if (!isKnown(name)) {
      String advice =
          OTHER_NAMES.containsKey(name)
              ? " Did you mean " + OTHER_NAMES.get(name) + "?"
              : Spelling.advice(name, known);
      doubts.add(
          "{{"
              + name
              + "}} has no value."
              + (advice.isEmpty()
                  ? " Set mishap.pages.variable.%s, or if only some failures have it, put it in {{#%1$s}}."
                      .formatted(name)
                  : advice));
      known.add(name);
    }
  }

  /** A section may test for a member that only some failures have, and what is in it is its own. */
  @Override
  public boolean visitSection(String name) {
    if (!isKnown(name) && !Spelling.advice(name, known).isEmpty()) {
      visitVariable(name);
    }
    if (name.equals("errors")) {
      known.add("message");
    }
    return name.matches("detail|code|errors|hasErrors|serverError");
  }

  @Override
  public boolean visitInvertedSection(String name) {
    visitSection(name);
    return true;
  }

  /** Once only, since a partial may include itself. */
  @Override
  public boolean visitInclude(String name) {
    return included.add(name);
  }

  @Override
  public void visitText(String text) {}

  private boolean isKnown(String name) {
    return name.startsWith("-")
        || name.equals(".")
        || known.contains(name)
        || known.contains(name.split("\\.", 2)[0]);
  }
}
