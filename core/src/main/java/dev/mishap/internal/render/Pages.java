package dev.mishap.internal.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Template;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.TextFiles;
import dev.mishap.internal.text.UserFiles;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.net.URL;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds, compiles and runs the application's error pages. Each file is read once. */
public final class Pages {
  private final Cache<List<String>, Template> compiled = new Cache<>(4096);
  private final Template builtIn = Templates.builtIn("error");
  private final UserFiles files;
  private final int maxBytes;

  public Pages(UserFiles files, int maxBytes) {
    this.files = files;
    this.maxBytes = maxBytes;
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
    String start = content.stripLeading();
    if (start.regionMatches(true, 0, "<!doctype", 0, 9)
        || start.regionMatches(true, 0, "<html", 0, 5)) {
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
      if (out.toString().getBytes(UTF_8).length > maxBytes) {
        throw tooLarge();
      }
      return out.toString();
    } catch (RuntimeException | StackOverflowError e) {
      throw broken(name, e);
    }
  }

  /** The sets are part of the key, because a template's partials are looked up in them. */
  private @Nullable Template template(String name, List<String> sets) {
    return compiled
        .get(
            List.of(name, sets.get(0)),
            key -> {
              try {
                return Optional.ofNullable(read(name))
                    .map(
                        text ->
                            Templates.compiler()
                                .withLoader(partial -> new StringReader(partial(partial, sets)))
                                .compile(text));
              } catch (IOException | RuntimeException e) {
                throw broken(name, e);
              }
            })
        .orElse(null);
  }

  private String partial(String name, List<String> sets) throws IOException {
    for (String set : sets) {
      String text = read(set + name);
      if (text != null) {
        return text;
      }
    }
    throw new NoSuchFileException(name + ".html");
  }

  private @Nullable String read(String name) throws IOException {
    URL file = files.find(name + ".html");
    String text = file == null ? null : TextFiles.read(file, maxBytes);
    // The template library would send the rest of the file as it is.
    if (text != null && text.lastIndexOf("{{") > text.lastIndexOf("}}")) {
      throw new IOException("a tag opened with {{ is never closed");
    }
    return text;
  }

  private IllegalStateException tooLarge() {
    return new IllegalStateException("its output passes the limit of " + maxBytes + " bytes");
  }

  private static IllegalStateException broken(String name, Throwable cause) {
    return new IllegalStateException(
        "The error page " + name + ".html is broken: " + cause.getMessage(), cause);
  }
}
