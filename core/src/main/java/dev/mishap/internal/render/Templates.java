package dev.mishap.internal.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.mishap.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles and runs Mustache templates over plain data. */
public final class Templates {
  private Templates() {}

  /** Values are escaped, a missing one is empty, and only maps are looked into: no reflection. */
  static Mustache.Compiler compiler() {
    return Mustache.compiler()
        .withCollector(new MapsOnly())
        .withEscaper(Text::markup)
        .defaultValue("")
        .emptyStringIsFalse(true);
  }

  /** Compiles one of Mishap's own templates. Its partials are the files beside it. */
  public static Template builtIn(String name) {
    return builtIn(name, any -> null);
  }

  /** The same, but a function is asked first for the text of the template and of each partial. */
  public static Template builtIn(String name, Function<String, @Nullable String> others) {
    Function<String, String> text =
        each -> requireNonNullElseGet(others.apply(each), () -> resource(each + ".html"));
    return compiler()
        .withLoader(partial -> new StringReader(text.apply(partial)))
        .compile(text.apply(name));
  }

  /** Reads one of Mishap's own files. */
  public static String resource(String name) {
    try (InputStream in = requireNonNull(Templates.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class MapsOnly extends com.samskivert.mustache.BasicCollector {
    @Override
    public <K, V> Map<K, V> createFetcherCache() {
      return new ConcurrentHashMap<>();
    }
  }
}
