package dev.mishap.internal.report;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Says which program this is, and what it runs on. */
public final class PlatformFacts {
  private PlatformFacts() {}

  public static Map<String, String> describe(Settings settings) {
    Runtime runtime = Runtime.getRuntime();
    Map<String, String> facts = new LinkedHashMap<>();
    String name = settings.text(Setting.APPLICATION_NAME);
    String version = version(settings);
    if (!name.isEmpty()) {
      facts.put("application", name);
    }
    facts.put("version", version.isEmpty() ? "unknown" : version);
    facts.put(
        "java",
        System.getProperty("java.version") + " (" + System.getProperty("java.vendor") + ")");
    facts.put(
        "system",
        System.getProperty("os.name")
            + " "
            + System.getProperty("os.version")
            + " "
            + System.getProperty("os.arch"));
    facts.put(
        "heap",
        ((runtime.totalMemory() - runtime.freeMemory()) >> 20)
            + " of "
            + (runtime.maxMemory() >> 20)
            + " MiB");
    facts.put("processors", Integer.toString(runtime.availableProcessors()));
    facts.put("locale", Locale.getDefault().toLanguageTag());
    return facts;
  }

  /** The setting, or else what the manifest of a program started with -jar says. */
  private static String version(Settings settings) {
    String version = settings.text(Setting.APPLICATION_VERSION);
    String classPath = System.getProperty("java.class.path", "");
    if (!version.isEmpty()
        || !classPath.endsWith(".jar")
        || classPath.contains(File.pathSeparator)) {
      return version;
    }
    try (java.util.jar.JarFile jar = new java.util.jar.JarFile(classPath)) {
      return jar.getManifest() == null
          ? ""
          : requireNonNullElse(
              jar.getManifest().getMainAttributes().getValue("Implementation-Version"), "");
    } catch (IOException e) {
      return "";
    }
  }
}
