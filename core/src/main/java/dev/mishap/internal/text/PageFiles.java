package dev.mishap.internal.text;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads templates, each in the encoding that its document declares.
 *
 * @param language the one to assume if a document names none
 */
public record PageFiles(UserFiles files, int maxBytes, Locale language) {
  /**
   * Returns a template's text, or null if there is no such file.
   *
   * @param sets the folders in which partials and the layout are looked for
   * @param page the template that is being compiled, which may be the same
   * @param doubts is given a file's name, and why it may have been misread
   */
  public @Nullable String read(
      String name, List<String> sets, String page, BiConsumer<String, String> doubts)
      throws IOException {
    byte[] bytes = bytes(name);
    if (bytes == null) {
      return null;
    }
    if (TextFiles.isUnicode(bytes)) {
      return PageDeclarations.declareUtf8(TextFiles.decode(bytes));
    }
    String charset = null;
    String tag = null;
    for (PageDeclarations part : document(name, sets, page)) {
      charset = charset != null ? charset : part.charset();
      tag = tag != null ? tag : part.language();
    }
    LegacyText text =
        LegacyText.ofPage(
            bytes,
            charset == null ? null : PageDeclarations.legacyCharset(charset),
            tag == null ? language : Languages.parse(tag));
    if (text.doubt() != null) {
      String doubt =
          text.doubt()
              + (charset == null
                  ? ", or declare its charset with <meta charset>"
                  : ", or correct the declared charset " + charset);
      if (text.garbled()) {
        throw new IOException(name.equals(page) ? doubt : "in " + name + ".html, " + doubt);
      }
      doubts.accept(name + ".html", doubt);
    }
    return PageDeclarations.declareUtf8(text.text());
  }

  /** The files that make up one document with this one, the nearest first. */
  private List<PageDeclarations> document(String name, List<String> sets, String page)
      throws IOException {
    List<String> seen = new ArrayList<>();
    List<PageDeclarations> parts = new ArrayList<>();
    for (String start : new String[] {name, page, locate("layout", sets)}) {
      collect(start, sets, seen, parts);
    }
    return parts;
  }

  private void collect(
      @Nullable String name, List<String> sets, List<String> seen, List<PageDeclarations> parts)
      throws IOException {
    byte[] bytes = name == null || seen.contains(name) ? null : bytes(name);
    if (name != null && bytes != null) {
      seen.add(name);
      PageDeclarations part = new PageDeclarations(TextFiles.lenient(bytes));
      parts.add(part);
      for (String partial : part.partials()) {
        collect(locate(partial, sets), sets, seen, parts);
      }
    }
  }

  /** Returns a template's name with the first set that has it, or null. */
  public @Nullable String locate(String name, List<String> sets) throws IOException {
    for (String set : sets) {
      if (files.find(set + name + ".html") != null) {
        return set + name;
      }
    }
    return null;
  }

  private byte @Nullable [] bytes(String name) throws IOException {
    URL file = files.find(name + ".html");
    return file == null ? null : TextFiles.bytes(file, maxBytes);
  }
}
