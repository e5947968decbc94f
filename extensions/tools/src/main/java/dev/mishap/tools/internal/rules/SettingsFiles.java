package dev.mishap.tools.internal.rules;

import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.io.Folders;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.rules.DeclaredRule.By;
import dev.mishap.tools.internal.rules.DeclaredRule.Step;
import dev.mishap.tools.internal.source.ClassPath;
import dev.mishap.tools.internal.source.SourceFile;
import java.io.IOException;
import java.io.StringReader;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;

/**
 * The settings and message files below some folders. It is a class loader, so that Mishap finds
 * them as resources.
 */
public final class SettingsFiles extends ClassLoader {
  /** A key with its value, which is certain if it is sure to be in force. */
  public record Setting(String key, StaticValue value, String place, boolean certain) {
    private static final Pattern RULE =
        Pattern.compile("mishap\\.(rule|code)\\.(.+)(?<!\\.header)\\.([^.]+)");

    /**
     * Returns the rule that this setting declares. Any other setting becomes an uncertain rule for
     * the facts that it could change.
     */
    public DeclaredRule asRule(ApplicationClasses classes, boolean hasMessages) {
      Matcher parts = RULE.matcher(key);
      if (parts.matches()) {
        By by = parts.group(1).equals("rule") ? By.TYPE : By.CODE;
        TypeElement type = by == By.TYPE ? classes.element(parts.group(2)) : null;
        String target = type == null ? parts.group(2) : classes.nameOf(type);
        List<Step> steps = List.of(new Step(parts.group(3), value, certain, null));
        return new DeclaredRule(by, target, place, steps, certain, false);
      }
      String text = key + "=" + (value.known() ? value.content() : "");
      String field = "";
      if (text.matches("mishap.config=.+") && !text.endsWith("mishap.properties")) {
        field = ErrorFact.ALL;
      } else if (text.startsWith("mishap.messages.folder")
          ? !hasMessages
          : !certain && text.startsWith("mishap.mask.")) {
        field = "text";
      } else if (!certain && text.matches("mishap.retry.attempts=1?")) {
        field = "attempts";
      }
      return DeclaredRule.open(place, field);
    }
  }

  private final List<Path> files;

  public SettingsFiles(List<Path> roots) {
    super(getPlatformClassLoader());
    files = Folders.find(roots, name -> name.matches(".*\\.(properties|ya?ml)"));
  }

  public List<Path> files() {
    return files;
  }

  public @Nullable Path find(String name) {
    List<Path> found = files.stream().filter(file -> file.endsWith(name)).toList();
    if (found.size() > 1) {
      String form = "Mishap reads one %s, but there are %s; name only one application's folders";
      throw ToolException.input(form.formatted(name, found));
    }
    return found.isEmpty() ? null : found.get(0);
  }

  @Override
  protected @Nullable URL findResource(String name) {
    Path file = find(name);
    return file == null ? null : ClassPath.url(file);
  }

  /**
   * Returns the settings of all the files. Those in Spring's files are uncertain, and so are those
   * of every profile if none is chosen.
   */
  public List<Setting> settings(@Nullable String profile) {
    Path main = find("mishap.properties");
    String chosen = profile != null || main == null ? profile : read(main).get("mishap.profile");
    List<Setting> all = new ArrayList<>();
    for (Path file : files) {
      boolean certain = file.equals(main) || file.endsWith("mishap-" + chosen + ".properties");
      if (certain || chosen == null || !file.getFileName().toString().startsWith("mishap-")) {
        for (var entry : read(file).entrySet()) {
          StaticValue value = new StaticValue(true, entry.getValue(), entry.getKey());
          value = entry.getValue().contains("${") ? StaticValue.UNKNOWN : value;
          all.add(new Setting(entry.getKey(), value, file.toString(), certain));
        }
      }
    }
    return all;
  }

  /**
   * Reads a file's keys and values. It tolerates a malformed escape, since Mishap itself checks the
   * values later.
   */
  public static Map<String, String> read(Path file) {
    Map<String, String> entries = new TreeMap<>();
    try {
      String text = SourceFile.read(file, null).text().replace("\ufeff", "");
      if (file.toString().endsWith(".properties")) {
        Properties properties = new Properties();
        properties.load(new StringReader(text.replaceAll("\\\\u(?!\\p{XDigit}{4})", "u")));
        flatten("", properties, entries);
      } else if (text.matches("(?ms).*^[\"']?mishap[.:\"'].*")) {
        // Maven replaces @name@ before Spring reads the file.
        var documents = new Yaml().loadAll(text.replaceAll("@[\\w.-]+@", "\\${}"));
        documents.forEach(document -> flatten("", document, entries));
      }
    } catch (YAMLException e) {
      throw ToolException.input(file + " is not valid YAML: " + e.getMessage());
    } catch (IOException e) {
      throw ToolException.file("read", file, e);
    }
    return entries;
  }

  private static void flatten(String key, @Nullable Object value, Map<String, String> into) {
    if (value instanceof Map<?, ?> map) {
      map.forEach((name, inner) -> flatten(key + (key.isEmpty() ? "" : ".") + name, inner, into));
    } else {
      // If the YAML documents of two profiles disagree, the value becomes a placeholder, and so is
      // unknown.
      into.merge(key, String.valueOf(value).strip(), (a, b) -> a.equals(b) ? a : "${}");
    }
  }
}
