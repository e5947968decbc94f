package dev.mishap.internal.debug.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.Map;

/** Makes the links that open a file in the developer's editor. */
record Editor(String pattern, Map<String, String> paths) {
  private static final Map<String, String> KNOWN =
      Map.of(
          "idea",
          "idea://open?file={file}&line={line}",
          "vscode",
          "vscode://file/{file}:{line}",
          "cursor",
          "cursor://file/{file}:{line}",
          "zed",
          "zed://file/{file}:{line}",
          "sublime",
          "subl://open?url=file://{file}&line={line}",
          "netbeans",
          "netbeans://open/?f={file}:{line}");

  static Editor of(Settings settings) {
    String url = settings.text(Setting.EDITOR_URL);
    return new Editor(
        url.isEmpty() ? KNOWN.getOrDefault(settings.text(Setting.EDITOR_NAME), "") : url,
        settings.pairs(Setting.EDITOR_PATHS));
  }

  /** Returns "" if there is no editor. */
  String link(String file, int line) {
    String path = file.replace('\\', '/');
    String from =
        paths.keySet().stream()
            .filter(prefix -> path.startsWith(prefix.endsWith("/") ? prefix : prefix + "/"))
            .max(Comparator.comparingInt(String::length))
            .orElse(null);
    String mapped =
        from == null
            ? path
            : (paths.get(from) + "/" + path.substring(from.length()))
                .replace('\\', '/')
                .replaceAll("/{2,}", "/");
    String encoded =
        URLEncoder.encode(mapped, UTF_8)
            .replace("+", "%20")
            .replace("%2F", "/")
            .replace("%3A", ":");
    return pattern
        .replace("file/{file}", encoded.startsWith("/") ? "file{file}" : "file/{file}")
        .replace("{file}", encoded)
        .replace("{line}", Integer.toString(line));
  }
}
