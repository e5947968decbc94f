package dev.mishap.internal.debug.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.Map;

/**
 * Makes the links that open a file in the developer's editor.
 *
 * @param pattern the user's own URL, which wins over the name, or empty
 * @param paths the developer's folders, by the application's
 */
record Editor(String name, String pattern, Map<String, String> paths) {
  static Editor of(Settings settings) {
    return new Editor(
        settings.text(Setting.EDITOR_NAME),
        settings.text(Setting.EDITOR_URL),
        settings.pairs(Setting.EDITOR_PATHS));
  }

  /** Returns "" if there is no editor. */
  String link(String file, int line) {
    String path =
        URLEncoder.encode(mapped(file.replace('\\', '/')), UTF_8)
            .replace("+", "%20")
            .replace("%2F", "/")
            .replace("%3A", ":");
    // A Windows path starts with its drive, which must not pass for the URL's host.
    String rooted = path.startsWith("/") ? path : "/" + path;
    if (!pattern.isEmpty()) {
      return pattern
          .replace("file/{file}", "file" + rooted)
          .replace("{file}", path)
          .replace("{line}", Integer.toString(line));
    }
    return switch (name) {
      case "idea" -> "idea://open?file=" + path + "&line=" + line;
      case "vscode", "cursor" -> name + "://file" + rooted + ":" + line;
      // Zed takes all that follows "zed://file" for the path, and cannot open "/C:/shop".
      case "zed" -> "zed://file" + rooted.replaceFirst("^/(\\w):", "$1%3A") + ":" + line;
      case "sublime" -> "subl://open?url=file://" + rooted + "&line=" + line;
      case "netbeans" -> "netbeans://open/?f=" + path + ":" + line;
      default -> "";
    };
  }

  private String mapped(String path) {
    return paths.entrySet().stream()
        .filter(pair -> path.startsWith(folder(pair.getKey())))
        .max(Comparator.comparingInt(pair -> pair.getKey().length()))
        .map(pair -> folder(pair.getValue()) + path.substring(folder(pair.getKey()).length()))
        .orElse(path);
  }

  /** Only a network path, such as one into WSL, starts with two slashes. */
  private static String folder(String path) {
    return (path.replace('\\', '/') + "/").replaceAll("(?<=[^/])/+|^/+$", "/");
  }
}
