package dev.mishap.internal.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.PageFiles;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds, compiles and runs the application's error pages. Each file is read once. */
public final class Pages {
  private static final Pattern ESCAPED_CONTENT = Pattern.compile("(?<!\\{)\\{\\{ *content *}}");

  private final Cache<List<String>, Template> compiled = new Cache<>(4096);
  private final Template builtIn = Templates.builtIn("error");
  private final PageFiles files;
  private final int maxBytes;

  /** Queued, because a compiled template reads its partials later, for any incident. */
  private final Queue<Map.Entry<String, String>> doubts = new ConcurrentLinkedQueue<>();

  private final Cache<String, String> doubted = new Cache<>(4096);
  private final Cache<String, String> checked = new Cache<>(4096);

  public Pages(PageFiles files) {
    this.files = files;
    this.maxBytes = files.maxBytes();
  }

  /** Hands over, once each, what seems wrong with a file, and that file's name. */
  public void takeDoubts(BiConsumer<String, String> receiver) {
    for (Map.Entry<String, String> doubt = doubts.poll(); doubt != null; doubt = doubts.poll()) {
      receiver.accept(doubt.getKey(), doubt.getValue());
    }
  }

  /** Renders the first page that exists, set by set, or returns null if none does. */
  public @Nullable String render(
      List<String> sets, List<String> names, Map<String, @Nullable Object> model) {
    for (String set : sets) {
      for (String name : names) {
        Template page = template(set + name, sets);
        if (page != null) {
          return inLayout(run(page, set + name, model), sets, model);
        }
      }
    }
    return null;
  }

  public String builtIn(Map<String, @Nullable Object> model) {
    return builtIn.execute(model);
  }

  private String inLayout(String content, List<String> sets, Map<String, @Nullable Object> model) {
    if (isWholeDocument(content)) {
      return content;
    }
    for (String set : sets) {
      Template layout = template(set + "layout", sets);
      if (layout != null) {
        Map<String, @Nullable Object> withContent = new HashMap<>(model);
        withContent.put("content", content);
        return run(layout, set + "layout", withContent);
      }
    }
    return content;
  }

  /** A licence comment or an XML declaration may come before the document's first tag. */
  private static boolean isWholeDocument(String content) {
    String start = content.stripLeading();
    while (start.startsWith("<!--") || start.startsWith("<?")) {
      String close = start.startsWith("<?") ? "?>" : "-->";
      int end = start.indexOf(close);
      start = end < 0 ? "" : start.substring(end + close.length()).stripLeading();
    }
    return start.regionMatches(true, 0, "<!doctype", 0, 9)
        || start.regionMatches(true, 0, "<html", 0, 5);
  }

  private String run(Template template, String name, Map<String, @Nullable Object> model) {
    try {
      StringWriter out =
          new StringWriter() {
            @Override
            public void write(String text) {
              if (getBuffer().length() + text.length() > maxBytes) {
                throw tooLarge();
              }
              super.write(text);
            }
          };
      template.execute(model, out);
      if (checked.add(name)) {
        checkVariables(template, name, model);
      }
      if (out.toString().getBytes(UTF_8).length > maxBytes) {
        throw tooLarge();
      }
      return out.toString();
    } catch (RuntimeException | StackOverflowError e) {
      throw broken(name, e);
    }
  }

  private void checkVariables(Template template, String name, Map<String, @Nullable Object> model) {
    try {
      for (String doubt : PageVariables.doubts(template, model.keySet())) {
        doubts.add(Map.entry(name + ".html", doubt));
      }
    } catch (MustacheException e) {
      // A partial is missing in a section that this failure did not enter. The page is sound so
      // far.
    }
  }

  /** The sets are part of the key, because a template's partials are looked up in them. */
  private @Nullable Template template(String name, List<String> sets) {
    return compiled
        .get(
            List.of(name, sets.get(0)),
            key -> {
              try {
                return Optional.ofNullable(read(name, sets, name))
                    .map(
                        text ->
                            Templates.compiler()
                                .withLoader(
                                    partial -> new StringReader(partial(partial, sets, name)))
                                .compile(text));
              } catch (IOException | RuntimeException e) {
                throw broken(name, e);
              }
            })
        .orElse(null);
  }

  private String partial(String name, List<String> sets, String page) throws IOException {
    String found = files.locate(name, sets);
    if (found == null && name.endsWith(".html")) {
      found = files.locate(name.substring(0, name.length() - ".html".length()), sets);
    }
    String text = found == null ? null : read(found, sets, page);
    if (text == null) {
      throw new NoSuchFileException(name + ".html");
    }
    return text;
  }

  private @Nullable String read(String name, List<String> sets, String page) throws IOException {
    String text = files.read(name, sets, page, this::doubt);
    // The template library would send the rest of the file as it is.
    if (text != null && text.lastIndexOf("{{") > text.lastIndexOf("}}")) {
      throw new IOException("a tag opened with {{ is never closed");
    }
    if (text != null && name.equals(page) && text.isBlank()) {
      doubt(name + ".html", "it is empty, and so is the page that is sent");
    } else if (text != null
        && ("/" + name).endsWith("/layout")
        && ESCAPED_CONTENT.matcher(text).find()) {
      doubt(name + ".html", "{{content}} shows the page's markup as text; write {{{content}}}");
    }
    return text;
  }

  private void doubt(String file, String why) {
    if (doubted.add(file)) {
      doubts.add(Map.entry(file, why));
    }
  }

  private IllegalStateException tooLarge() {
    return new IllegalStateException("its output passes the limit of " + maxBytes + " bytes");
  }

  private static IllegalStateException broken(String name, Throwable cause) {
    // The template library wraps the reason why a partial could not be read.
    String why =
        cause.getCause() instanceof IOException unread
            ? cause.getMessage() + ": " + unread.getMessage()
            : cause.getMessage();
    return new IllegalStateException("The error page " + name + ".html is broken: " + why, cause);
  }
}
