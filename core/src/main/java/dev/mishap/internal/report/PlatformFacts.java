package dev.mishap.internal.report;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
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

  /** The setting, or else the name of the jar or the class that was started. */
  public static String name(Settings settings) {
    String name = settings.text(Setting.APPLICATION_NAME);
    if (name.isEmpty()) {
      name = fromManifest("Implementation-Title");
    }
    if (!name.isEmpty()) {
      return Text.line(name);
    }
    String command = System.getProperty("sun.java.command", "");
    String jar = onlyJar();
    // The rest of the command is the arguments, which may be secret.
    return Text.line(
        !jar.isEmpty() && command.startsWith(jar)
            ? new File(jar).getName()
            : new File(command.split(" ", 2)[0]).getName());
  }

  /** The setting, or else what the manifest of a program started with -jar says. */
  public static String version(Settings settings) {
    String version = settings.text(Setting.APPLICATION_VERSION);
    return Text.line(version.isEmpty() ? fromManifest("Implementation-Version") : version);
  }

  private static String onlyJar() {
    String classPath = System.getProperty("java.class.path", "");
    return (classPath.endsWith(".jar") || classPath.endsWith(".war"))
            && !classPath.contains(File.pathSeparator)
        ? classPath
        : "";
  }

  private static String fromManifest(String attribute) {
    if (onlyJar().isEmpty()) {
      return "";
    }
    try (java.util.jar.JarFile jar = new java.util.jar.JarFile(onlyJar())) {
      return jar.getManifest() == null
          ? ""
          : requireNonNullElse(jar.getManifest().getMainAttributes().getValue(attribute), "");
    } catch (IOException e) {
      return "";
    }
  }
}
