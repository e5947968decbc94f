package dev.mishap.tools;

import static java.util.stream.Collectors.joining;

import java.util.regex.Pattern;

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
    for (CatalogEntry entry : catalog.entries) {
      codes.append(
          row(
              escape(entry.code()),
              cell(entry.status()),
              cell(entry.exitCode()),
              cell(entry.retry()),
              escape(String.join(", ", entry.types()))));
      entry
          .wordings()
          .forEach(
              (language, wording) -> {
                if (!(wording.title().or(wording.detail()) instanceof Value.None)) {
                  messages.append(
                      row(
                          escape(entry.code()),
                          escape(language),
                          cell(wording.title()),
                          cell(wording.detail())));
                }
              });
    }
    return "# Error codes\n\n| Code | Status | Exit | Retry | Exception |\n|---|---|---|---|---|\n"
        + codes
        + section(
            "Messages",
            "| Code | Language | Title | Detail |\n|---|---|---|---|\n",
            messages.toString())
        + section(
            "Notes",
            "",
            catalog.findings.notes().stream()
                .map(note -> "- " + escape(note) + "\n")
                .collect(joining()));
  }

  static String escape(String text) {
    return MARKUP
        .matcher(Terminal.plain(text.strip().replaceAll("\r?\n", " ")))
        .replaceAll("\\\\$0");
  }

  private static String section(String title, String head, String body) {
    return body.isEmpty() ? "" : "\n## " + title + "\n\n" + head + body;
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String cell(Value value) {
    if (value instanceof Value.Known known) {
      return known.content() instanceof Boolean flag
          ? (flag ? "yes" : "no")
          : escape(known.content().toString());
    }
    return value instanceof Value.None ? "" : "*at run time*";
  }
}
