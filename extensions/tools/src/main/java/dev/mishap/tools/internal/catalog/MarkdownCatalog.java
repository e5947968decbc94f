package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.io.Terminal;
import dev.mishap.tools.internal.rules.ErrorFact;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes a catalog as GitHub-flavoured Markdown. */
final class MarkdownCatalog {
  // An underscore inside a word and a dot that makes no link are not markup.
  private static final Pattern MARKUP =
      Pattern.compile(
          "[\\\\`*\\[\\]<>|&~#!$@]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})|:(?=\\S)|(?<=(?i:www))\\.|^[-+=]|(?<=^\\d{1,9})[.)](?= )");

  private MarkdownCatalog() {}

  static String of(Catalog catalog) {
    StringBuilder codes = new StringBuilder();
    StringBuilder messages = new StringBuilder();
    for (String code : catalog.codes.keySet()) {
      CodeUses uses = requireNonNull(catalog.codes.get(code));
      Answer answer = uses.answer();
      var facts =
          Stream.of(ErrorFact.STATUS, ErrorFact.EXIT_CODE, ErrorFact.RETRY).map(answer::get);
      String outcome = facts.map(MarkdownCatalog::cell).collect(joining(" | "));
      codes.append(row(escape(code), outcome, escape(String.join(", ", uses.types()))));
      for (var language : answer.byLanguage().entrySet()) {
        String title = cell(requireNonNull(language.getValue().get(ErrorFact.TITLE)));
        String detail = cell(requireNonNull(language.getValue().get(ErrorFact.MESSAGE)));
        String row = row(escape(code), escape(language.getKey()), title, detail);
        messages.append((title + detail).isEmpty() ? "" : row);
      }
    }
    String notes = catalog.notes.stream().map(n -> "- " + escape(n) + "\n").collect(joining());
    return "# Error codes\n\n| Code | Status | Exit | Retry | Exception |\n|---|---|---|---|---|\n"
        + codes
        + section("Messages", "| Code | Language | Title | Detail |\n|---|---|---|---|\n", messages)
        + section("Notes", "", notes);
  }

  static String escape(String text) {
    return MARKUP
        .matcher(Terminal.plain(text.strip().replaceAll("\r?\n", " ")))
        .replaceAll("\\\\$0");
  }

  private static String section(String title, String head, CharSequence body) {
    return body.isEmpty() ? "" : "\n## " + title + "\n\n" + head + body;
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String cell(StaticValue value) {
    if (value.content() instanceof Boolean flag) {
      return flag ? "yes" : "no";
    }
    return value.known() ? escape(Objects.toString(value.content(), "")) : "*at run time*";
  }
}
